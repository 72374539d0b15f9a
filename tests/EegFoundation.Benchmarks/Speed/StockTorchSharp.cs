using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Encoders.Transformer;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Dino;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>The contrastive and DINO steps from TorchSharp's own modules and optimiser, with masked tokens as padding.</summary>
internal static class StockTorchSharp
{
    public static Measurement Time(string step, string folder)
    {
        using var check = SafeTensors.Read(StepCheck.PathOf(step, folder));
        var config = Steps.Config(step);
        var (ours, samples) = Steps.Build(config, Store.Open(Path.Combine(folder, "store")));
        ours.Dispose();
        var isDino = config.Task is DinoOptions;
        Network student = new(((TransformerOptions)config.Encoder).Dropout, isDino),
            teacher = new(0, isDino);
        student.Load(check.Tensors);
        teacher.Load(check.Tensors);

        Tensor Loss(Tensor[] views)
        {
            if (!isDino)
            {
                var both = student.Project(student.Embed(cat(views[..2]), cat(views[2..4]))).chunk(2);
                return InfoNceLoss.Symmetric(both[0], both[1], 0.2);
            }

            Tensor targets;
            using (no_grad())
            {
                targets = DinoLoss.Sinkhorn(teacher.Logits(views[..2]), 0.04);
            }

            return DinoLoss.Compute(student.Logits(views), targets, 0.1);
        }

        student.eval();
        var difference = Math.Abs(
            (
                Loss([
                    .. check
                        .Tensors.Where(entry => entry.Key[^1] <= '9' && entry.Key.StartsWith("check", StringComparison.Ordinal))
                        .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                        .Select(entry => entry.Value),
                ]) / check.Tensors["check.loss"]
            ).item<float>() - 1);
        student.train();
        var (optimizer, size) = (optim.AdamW(student.parameters(), 1e-3, weight_decay: 1e-4), config.Training.BatchSize);
        var measured = Measurement.Time(config.Training.Steps - 1, index =>
        {
            using var scope = NewDisposeScope();
            var signals = Steps.Load(samples, size, index).Signals.chunk(2, 1);
            Tensor Masked() => rand(size, 59).lt(0.95 * rand(size, 1));
            Tensor[] views = isDino
                ?
                [
                    .. check
                        .Tensors["crop_lengths"][index]
                        .data<long>()
                        .Select((length, view) => Crops.Take(signals[view % 2], randint(3001 - length, [size]), length)),
                ]
                : [.. signals.Select(signal => signal * rand(size, 1, 1).mul(2).sub(1).exp2()), Masked(), Masked()];
            optimizer.zero_grad();
            Loss(views).backward();
            nn.utils.clip_grad_norm_(student.parameters(), 3);
            optimizer.step();
            if (isDino)
            {
                MovingAverage.Update(teacher, student, 0.9995);
            }
        });
        return measured with { Seconds = measured.Seconds[(Steps.WarmUp - 1)..], Difference = difference };
    }

    private sealed class Network : nn.Module
    {
        private readonly Linear embedding = nn.Linear(51, 256);
        private readonly Parameter cls = nn.Parameter(zeros(1, 256));
        private readonly ModuleList<Layer> layers;
        private readonly LayerNorm norm = nn.LayerNorm(256);
        private readonly Sequential head;
        private readonly Parameter? prototypes;

        public Network(double dropout, bool isDino)
            : base(nameof(Network))
        {
            layers = nn.ModuleList([.. Enumerable.Range(0, 4).Select(_ => new Layer(dropout))]);
            head = isDino
                ? nn.Sequential(nn.Linear(256, 2048), nn.GELU(), nn.Linear(2048, 2048), nn.GELU(), nn.Linear(2048, 256))
                : nn.Sequential(nn.Linear(256, 256), nn.GELU(), nn.Linear(256, 256));
            prototypes = isDino ? nn.Parameter(zeros(4096, 256)) : null;
            RegisterComponents();
        }

        public void Load(Dictionary<string, Tensor> saved) =>
            TensorState.Copy(
                state_dict()
                    .Keys.ToDictionary(
                        name => name,
                        name =>
                            new[] { $"encoder.{name}", name, $"head.{name}", name.Replace("head.", "head.layers.") }
                                .Select(key => saved.GetValueOrDefault(key))
                                .OfType<Tensor>()
                                .First()),
                state_dict(),
                "the check");

        public Tensor Embed(Tensor signals, Tensor? masked)
        {
            var spectra = fft.rfft(signals.squeeze(1).unfold(1, 100, 50) * hamming_window(100)).abs().add(0.01).log();
            var tokens = cat(
                [
                    cls.expand(signals.shape[0], 1, -1),
                    embedding.call(spectra) + PositionCode.Sinusoidal(spectra.shape[1], 256, CPU),
                ],
                1);
            var visible = masked is null ? null : nn.functional.pad(masked, [1, 0]).logical_not().unsqueeze(1).unsqueeze(1);
            return norm.call(layers.Aggregate(tokens, (state, layer) => layer.Forward(state, visible)).select(1, 0));
        }

        public Tensor Project(Tensor embeddings) => head.call(embeddings);

        // One pass for each length of crop.
        public Tensor Logits(Tensor[] crops)
        {
            var embedded = crops
                .Index()
                .GroupBy(crop => crop.Item.shape[2])
                .SelectMany(group =>
                    group
                        .Select(crop => crop.Index)
                        .Zip(Embed(cat([.. group.Select(crop => crop.Item)]), null).chunk(group.Count())));
            return Project(stack(embedded.OrderBy(crop => crop.First).Select(crop => crop.Second), 1))
                .UnitRows()
                .matmul(prototypes!.UnitRows().t());
        }
    }

    // TorchSharp's TransformerEncoderLayer has no pre-norm.
    private sealed class Layer : nn.Module
    {
        private readonly Linear qkv = nn.Linear(256, 768),
            output = nn.Linear(256, 256),
            expand = nn.Linear(256, 2048),
            contract = nn.Linear(2048, 256);
        private readonly LayerNorm attentionNorm = nn.LayerNorm(256),
            feedForwardNorm = nn.LayerNorm(256);
        private readonly double rate;

        public Layer(double dropout)
            : base(nameof(Layer))
        {
            rate = dropout;
            RegisterComponents();
        }

        public Tensor Forward(Tensor tokens, Tensor? visible)
        {
            using var scope = NewDisposeScope();
            Tensor Drop(Tensor values) => nn.functional.dropout(values, rate, training);
            var parts = qkv.call(attentionNorm.call(tokens)).unflatten(2, 3, 8, 32).permute(2, 0, 3, 1, 4).unbind();
            tokens += Drop(
                output.call(
                    nn.functional.scaled_dot_product_attention(parts[0], parts[1], parts[2], visible, training ? rate : 0)
                        .transpose(1, 2)
                        .flatten(2)));
            return (
                tokens + Drop(contract.call(Drop(nn.functional.gelu(expand.call(feedForwardNorm.call(tokens))))))
            ).MoveToOuterDisposeScope();
        }
    }
}
