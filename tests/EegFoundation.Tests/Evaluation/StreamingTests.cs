using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Evaluation;

public sealed class StreamingTests : IDisposable
{
    private const int Windows = 12;

    private readonly TempFolder folder = new();
    private readonly StreamOptions options;
    private readonly float[] signal;
    private readonly int perWindow;

    public StreamingTests()
    {
        using var night = Recording.Open(Path.Combine(Tiny.Data, "sim004-PSG.edf"));
        options = new StreamOptions(night.Channels[0].RateHz, [night.Channels[0].Label]);
        signal = night.Read(0, new TimeRange(0, 30 * Windows));
        perWindow = signal.Length / Windows;
    }

    public void Dispose() => folder.Dispose();

    // Without scaling, and with all later windows awaited, only the filters' margins set a stream apart.
    [Theory]
    [InlineData(EvaluationMethod.Linear)]
    [InlineData(EvaluationMethod.Context)]
    [InlineData(EvaluationMethod.Supervised)]
    public void A_stream_that_waits_gives_the_whole_recordings_probabilities(EvaluationMethod method)
    {
        var store = Store.Prepare(
            Path.Combine(Tiny.Data, "sim001-PSG.edf"), folder["store"], null, new() { Scaling = Scaling.None }, Tiny.Context);
        using var predictor = Fit(store, method);
        using var whole = Recording.FromArrays([signal], options.RateHz, options.Channels);

        var streamed = Stream(predictor, options with { LookAheadS = 30, LaterWindows = Windows }, signal.Chunk(1000));

        var expected = predictor.Predict(whole, context: Tiny.Context).Windows;
        Assert.Equal(expected.Select(window => window.OnsetS), streamed.Select(window => window.OnsetS));
        Assert.All(expected.Zip(streamed), pair =>
            Assert.Equal(pair.First.Probabilities, pair.Second.Probabilities, (a, b) => Math.Abs(a - b) < 2e-3));
    }

    [Fact]
    public void The_last_window_is_scaled_as_in_the_whole_recording()
    {
        using var predictor = Fit(Tiny.Store, EvaluationMethod.Linear);
        using var whole = Recording.FromArrays([signal], options.RateHz, options.Channels);

        var streamed = Stream(predictor, options with { LookAheadS = 30 }, [signal]);

        Assert.Equal(
            predictor.Predict(whole, context: Tiny.Context).Windows[^1].Probabilities,
            streamed[^1].Probabilities,
            (a, b) => Math.Abs(a - b) < 2e-3);
    }

    [Fact]
    public void Labels_come_at_the_stated_delay_whatever_the_pieces_and_lost_samples_get_none()
    {
        using var predictor = Fit(Tiny.Store, EvaluationMethod.Context);
        var brief = options with { LaterWindows = 1, HistoryS = 120 };
        signal.AsSpan(3 * perWindow, 3 * perWindow).Fill(float.NaN);
        var stream = new StreamingPredictor(predictor, brief, Tiny.Context);

        var singly = new List<PredictedWindow>();
        foreach (var (index, sample) in signal.Index())
        {
            foreach (var window in stream.Push([[sample]]))
            {
                Assert.Equal(window.OnsetS + 30 + 35, (index + 1) / options.RateHz, 1e-9);
                singly.Add(window);
            }
        }

        singly.AddRange(stream.Finish());
        Assert.Equal(35, stream.DelayS);
        Assert.Equal([90.0, 120, 150], singly.Where(window => window.Label is null).Select(window => window.OnsetS));
        Assert.Equal(
            Stream(predictor, brief, [[], signal]).SelectMany(window => window.Probabilities),
            singly.SelectMany(window => window.Probabilities),
            (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Contains("is finished", Tiny.Refusal(() => stream.Push(signal)));
        Assert.Contains("takes 1 array", Tiny.Refusal(() => new StreamingPredictor(predictor, brief).Push(signal, signal)));
    }

    [Fact]
    public void Signal_older_than_the_history_is_forgotten()
    {
        using var predictor = Fit(Tiny.Store, EvaluationMethod.Linear);
        float[] louderAtFirst = [.. signal.Select((value, index) => index < 4 * perWindow ? 2 * value : value)];
        IReadOnlyList<float> Last(float[] samples, double historyS) =>
            Stream(predictor, options with { HistoryS = historyS }, [samples])[^1].Probabilities;

        Assert.Equal(Last(signal, 120), Last(louderAtFirst, 120), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.NotEqual(Last(signal, 600), Last(louderAtFirst, 600), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static List<PredictedWindow> Stream(Predictor predictor, StreamOptions options, IEnumerable<float[]> pieces)
    {
        var stream = new StreamingPredictor(predictor, options, Tiny.Context);
        return [.. pieces.SelectMany(piece => stream.Push(piece)), .. stream.Finish()];
    }

    private Predictor Fit(Store store, EvaluationMethod method)
    {
        using var model = EegModel.Create(store, Tiny.Transformer, context: Tiny.Context);
        var settings = new EvaluationOptions { Supervised = new() { Steps = 2, BatchSize = 4 } };
        Evaluator.Fit(model, store, folder["fit"], settings, method, context: Tiny.Context);
        return Predictor.Load(folder["fit"], Tiny.Context);
    }
}
