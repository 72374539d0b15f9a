namespace EegFoundation.Recordings.Fif;

internal enum BlockKind
{
    Root = 0,
    MeasurementInfo = 101,
    RawData = 102,
    Evoked = 104,
    ContinuousData = 112,
    ChannelInfo = 113,
    Reference = 118,
    ShieldedRawData = 119,
    HeadModel = 310,
    Projections = 313,
    SourceSpace = 351,
    ForwardSolution = 352,
    Covariance = 355,
    InverseOperator = 356,
    BadChannels = 359,
    Events = 361,
    Epochs = 373,
    Ica = 374,
    Annotations = 3810,
}

internal enum TagKind
{
    BlockId = 103,
    BlockStart = 104,
    BlockEnd = 105,
    ParentBlockId = 110,
    ReferenceRole = 115,
    ReferenceNumber = 117,
    ReferenceName = 118,
    ChannelCount = 200,
    Rate = 201,
    ChannelInfo = 203,
    MeasurementDate = 204,
    Comment = 206,
    FirstSample = 208,
    ChannelKind = 252,
    ChannelRange = 253,
    ChannelCalibration = 254,
    ChannelUnit = 256,
    ChannelName = 258,
    Buffer = 300,
    SkippedBuffers = 301,
    SkippedSamples = 303,
    ChannelNames = 3507,
    Onsets = 3568,
    Ends = 3569,
}

internal enum TagType
{
    Short = 2,
    Int = 3,
    Float = 4,
    Double = 5,
    Packed16 = 16,
    ComplexFloat = 20,
    ComplexDouble = 21,
}
