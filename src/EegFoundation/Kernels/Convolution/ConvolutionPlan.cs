namespace EegFoundation.Kernels;

/// <summary>One direction of a convolution's picture. <paramref name="Before"/> zeros precede the inputs.</summary>
internal readonly record struct ConvolutionAxis(int Inputs, int Outputs, int Taps, int Stride, int Before)
{
    /// <summary>The inputs with their zeros on both sides.</summary>
    public int Padded => Math.Max(Before + Inputs, ((Outputs - 1) * Stride) + Taps);

    /// <summary>The zeros before the outputs' gradient, and its length with those after it.</summary>
    public (int Before, int Length) PaddedGradient =>
        (Taps / Stride, (Taps / Stride) + Math.Max(Outputs, ((Inputs - 1 + Before) / Stride) + 1));
}

/// <summary>Where a sample, [rows, columns, filters], lies within its frame of zeros.</summary>
internal readonly record struct PaddedPicture(int Rows, int Columns, int Filters, int Top, int Left, int AllRows, int AllColumns)
{
    public int Values => Rows * Columns * Filters;

    public int AllValues => AllRows * AllColumns * Filters;

    public int Offset(int sample, int row, int column) => ((((sample * AllRows) + row) * AllColumns) + column) * Filters;
}

/// <summary>
/// The offsets from which <see cref="ConvolutionKernel"/> reads a convolution and its gradients as matrix products, for a group
/// of samples that is worked on at once.
/// </summary>
internal sealed class ConvolutionPlan
{
    private readonly ConvolutionAxis height, time;
    private readonly int samples;

    public ConvolutionPlan(int samples, int inputs, int outputs, ConvolutionAxis height, ConvolutionAxis time)
    {
        (this.samples, this.height, this.time) = (samples, height, time);
        Input = new(height.Inputs, time.Inputs, inputs, height.Before, time.Before, height.Padded, time.Padded);
        var (rows, columns) = (height.PaddedGradient, time.PaddedGradient);
        Output = new(height.Outputs, time.Outputs, outputs, rows.Before, columns.Before, rows.Length, columns.Length);
        var places = Grid(samples, height.Outputs, time.Outputs, (sample, row, column) =>
            Input.Offset(sample, row * height.Stride, column * time.Stride));
        Forward = new(
            places,
            [.. Enumerable.Range(0, places.Length).Select(place => place * outputs)],
            Grid(inputs, height.Taps, time.Taps, (filter, row, column) => Input.Offset(0, row, column) + filter),
            []);
    }

    public int Samples => samples;

    public int WidestPanel { get; init; } = ProductTile.WidestPanel;

    public PaddedPicture Input { get; }

    public PaddedPicture Output { get; }

    public Product Forward { get; }

    /// <summary>The inputs' gradient. Inputs that are whole strides apart meet the same taps, and make one product.</summary>
    public Product[] Backward =>
        field ??=
        [
            .. from row in Enumerable.Range(0, Math.Min(height.Stride, height.Inputs))
               from column in Enumerable.Range(0, Math.Min(time.Stride, time.Inputs))
               select Phase(row, column),
        ];

    private static int[] Grid(int planes, int rows, int columns, Func<int, int, int, int> offset)
    {
        var offsets = new int[planes * rows * columns];
        for (var at = 0; at < offsets.Length; at++)
        {
            offsets[at] = offset(at / columns / rows, at / columns % rows, at % columns);
        }

        return offsets;
    }

    // Of the inputs from `first` on, a stride apart: their count, the first one's last output, and the taps that meet them.
    private static (int Count, int Output, int FirstTap, int Taps) Phase(ConvolutionAxis axis, int first)
    {
        var (output, tap) = Math.DivRem(first + axis.Before, axis.Stride);
        int Steps(int length) => (length + axis.Stride - 1) / axis.Stride;
        return (Steps(axis.Inputs - first), axis.PaddedGradient.Before + output, tap, Steps(axis.Taps - tap));
    }

    private Product Phase(int firstRow, int firstColumn)
    {
        var (down, across) = (Phase(height, firstRow), Phase(time, firstColumn));
        return new(
            Grid(samples, down.Count, across.Count, (sample, row, column) =>
                Output.Offset(sample, down.Output + row, across.Output + column)),
            Grid(samples, down.Count, across.Count, (sample, row, column) =>
                (sample * Input.Values)
                + ((((firstRow + (row * height.Stride)) * time.Inputs) + firstColumn + (column * time.Stride)) * Input.Filters)),
            Grid(Output.Filters, down.Taps, across.Taps, (filter, row, column) => filter - Output.Offset(0, row, column)),
            Grid(1, down.Taps, across.Taps, (_, row, column) =>
                ((down.FirstTap + (row * height.Stride)) * time.Taps) + across.FirstTap + (column * time.Stride)));
    }

    /// <param name="Places">For each row of the product, its patch in the padded source.</param>
    /// <param name="Targets">For each row, its place in the result.</param>
    /// <param name="Depths">For each term of a sum, its place in the patch.</param>
    /// <param name="Taps">For the inputs' gradient, the kernel's taps that take part.</param>
    internal sealed record Product(int[] Places, int[] Targets, int[] Depths, int[] Taps);
}
