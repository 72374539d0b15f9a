// Tells imagined left from right fists: supervised EEGNet, then masked pretraining beside its baselines.
if (args.Length != 1)
{
    Console.Error.WriteLine(
        "Give a folder with runs 4, 8 and 12 of the EEG Motor Movement/Imagery Dataset, such as S001R04.edf.");
    return 2;
}

var run = Path.Combine("runs", $"motor-imagery-{DateTime.Now:yyyyMMdd-HHmmss}");
var context = RunContext.ForConsole();
var labels = new LabelOptions
{
    Kind = LabelKind.Events,
    Rename = new Dictionary<string, string> { ["T1"] = "left", ["T2"] = "right" },
    OffsetS = -2,
    WindowS = 8,
};
var unfiltered = new PreprocessingOptions
{
    RateHz = 160,
    HighPassHz = null,
    LowPassHz = null,
    NotchesHz = [],
    Scaling = Scaling.ZScore,
    RejectAboveUv = null,
};
var training = new SupervisedOptions
{
    Steps = 1000,
    BatchSize = 16,
    LearningRate = 0.003,
    Augmentations = [],
};

try
{
    var store = Store.Prepare(args[0], Path.Combine(run, "store"), new DataOptions { Labels = labels }, unfiltered, context);
    var split = SubjectSplit.Create(store, new SplitOptions { TestShare = 0.25, ValidationShare = 0 });

    // A model that was never pretrained is trained on the labels alone.
    using var eegNet = EegModel.Create(store, new EegNetOptions(), context: context);
    var supervised = new EvaluationOptions { Methods = [EvaluationMethod.Supervised], Supervised = training };
    Console.WriteLine($"EEGNet\n{Evaluator.Evaluate(eegNet, store, split, supervised, context: context)}");

    var recipe = new PretrainingOptions
    {
        Encoder = new BrainBertEncoderOptions
        {
            Embedding = BrainBertEmbedding.PooledConvolution,
            Layers = 1,
            Width = 32,
            Heads = 2,
            FeedForward = 64,
            Dropout = 0,
        },
        Task = new BrainBertOptions { WindowS = 8 },
        Training = new TrainingOptions
        {
            Steps = 600,
            BatchSize = 16,
            LearningRate = 0.003,
        },
        Monitors = new() { Times = 0 },
    };
    using var masked = Pretrainer.Pretrain(store, split, recipe, context: context);
    var both = supervised with { Methods = [EvaluationMethod.PerToken, EvaluationMethod.Finetune], Finetune = training };
    Console.WriteLine($"\nMasked pretraining\n{Evaluator.Evaluate(masked, store, split, both, context: context)}");
    return 0;
}
catch (EegFoundationException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
