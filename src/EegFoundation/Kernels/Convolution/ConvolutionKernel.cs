using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static TorchSharp.torch;
using Panel = (int First, int Count, int Width);

namespace EegFoundation.Kernels;

/// <summary>
/// A convolution and its gradients over plain memory, with the filters last and the weights as PyTorch lays them out. Each thread
/// takes a group of samples at a time. Its scratch memory belongs to the current dispose scope.
/// </summary>
internal sealed unsafe class ConvolutionKernel(ConvolutionPlan plan, int batch)
{
    // The places whose gradients fill half of the first cache.
    private const int PlacesAtOnce = 240, Rows = ProductTile.Rows;
    private const int PartsAThread = 12;
    private readonly int shares = Math.Min(batch, get_num_threads());
    private readonly int depth = plan.Forward.Depths.Length;

    public void Forward(float* input, float* weight, float* bias, float* output)
    {
        var panels = ProductTile.Panels(plan.Output.Filters, plan.WidestPanel);
        var packed = FloatMemory.Scratch((long)depth * Width(panels));
        TorchThreads.Share(panels.Length, index =>
        {
            var (first, count, width) = panels[index];
            new Span<float>(packed + (first * depth), count < width ? width * depth : 0).Clear();
            Transposition.Copy(weight + (first * depth), depth, packed + (first * depth), width, count, depth);
        });
        ForEachGroup(plan.Input, input, WhicheverIsNext(), (_, first, samples, padded) =>
        {
            var ahead = NextGroup(plan.Input, input, first + samples, Tiles(plan.Forward) * panels.Length);
            Multiply(plan.Forward, samples, padded, panels, packed, bias, output + ((long)first * plan.Output.Values), ref ahead);
        });
    }

    public void InputGradient(float* gradient, float* weight, float* result)
    {
        var (panels, phases) = (ProductTile.Panels(plan.Input.Filters, plan.WidestPanel), plan.Backward);
        var packed = Array.ConvertAll(phases, phase => (nint)FloatMemory.Scratch((long)phase.Depths.Length * Width(panels)));
        TorchThreads.Share(panels.Length * phases.Length, index =>
        {
            var (panel, phase) = Math.DivRem(index, phases.Length);
            PackBackward(weight, phases[phase], panels[panel], (float*)packed[phase]);
        });
        ForEachGroup(plan.Output, gradient, WhicheverIsNext(), (_, first, samples, padded) =>
        {
            var target = result + ((long)first * plan.Input.Values);
            var ahead = NextGroup(plan.Output, gradient, first + samples, Tiles(phases[0]) * phases.Length * panels.Length);
            for (var phase = 0; phase < phases.Length; phase++)
            {
                Multiply(phases[phase], samples, padded, panels, (float*)packed[phase], null, target, ref ahead);
            }
        });
    }

    public void WeightGradient(float* input, float* gradient, float* weightResult, float* biasResult)
    {
        // Each thread has sums of its own. A panel of them has a row for each weight, in whole tiles, and then one for the bias.
        var panels = ProductTile.Panels(plan.Output.Filters, plan.WidestPanel);
        int[] weights = [.. plan.Forward.Depths, .. new int[(Rows - (depth % Rows)) % Rows]];
        var (rows, size) = (weights.Length + 1, (long)(weights.Length + 1) * Width(panels));
        var sums = FloatMemory.Scratch(shares * size);
        var tiles = plan.Forward.Places.Length / PlacesAtOnce * (weights.Length / Rows);
        ForEachGroup(plan.Input, input, OwnPart, (share, first, samples, padded) =>
        {
            var ahead = NextGroup(plan.Input, input, first + samples, tiles);
            var own = gradient + ((long)first * plan.Output.Values);
            Accumulate(samples, padded, own, weights, panels, sums + (share * size), isFirst: first == FirstSample(share), ahead);
        });
        TorchThreads.Share(panels.Length, index =>
        {
            var (first, count, width) = panels[index];
            var start = sums + (first * rows);
            var total = new Span<float>(start, rows * width);
            for (var share = 1; share < shares; share++)
            {
                TensorPrimitives.Add(total, new Span<float>(start + (share * size), total.Length), total);
            }

            Transposition.Copy(start, width, weightResult + (first * depth), depth, depth, count);
            FilterRows.Copy(start + (weights.Length * width), biasResult + first, count);
        });
    }

    private static int Width(Panel[] panels) => panels[^1].First + panels[^1].Width;

    private static int Tiles(ConvolutionPlan.Product product) => product.Places.Length / Rows;

    private ReadAhead NextGroup(PaddedPicture picture, float* source, int first, int tiles) =>
        new(source + ((long)first * picture.Values), Math.Min(plan.Samples, batch - first) * picture.Values, tiles);

    private int FirstSample(int share) => (int)((long)batch * share / shares);

    // A sum over samples must not depend on which thread is faster.
    private IEnumerable<(int First, int End)> OwnPart(int share) => [(FirstSample(share), FirstSample(share + 1))];

    // Where samples are independent, no thread waits long for a slower one.
    private PartSource WhicheverIsNext()
    {
        var evenShare = (batch + shares - 1) / shares;
        var (size, taken) = (Math.Min(evenShare, Math.Max(plan.Samples, evenShare / PartsAThread)), 0);
        IEnumerable<(int First, int End)> Take(int share)
        {
            for (int first; (first = Interlocked.Add(ref taken, size) - size) < batch;)
            {
                yield return (first, Math.Min(first + size, batch));
            }
        }

        return Take;
    }

    // Calls work(share, first sample, samples, their padded copy).
    private void ForEachGroup(PaddedPicture picture, float* source, PartSource partsOf, GroupWork work)
    {
        var size = plan.Samples * picture.AllValues;
        var frames = FloatMemory.Scratch((long)shares * size);
        TorchThreads.Share(shares, share =>
        {
            var padded = frames + ((long)share * size);
            new Span<float>(padded, size).Clear();
            foreach (var (start, end) in partsOf(share))
            {
                for (var first = start; first < end; first += plan.Samples)
                {
                    var samples = Math.Min(plan.Samples, end - first);
                    Pad(picture, source + ((long)first * picture.Values), samples, padded);
                    work(share, first, samples, padded);
                }
            }
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pad(PaddedPicture picture, float* source, int samples, float* padded)
    {
        var line = picture.Columns * picture.Filters;
        for (var sample = 0; sample < samples; sample++)
        {
            for (var row = 0; row < picture.Rows; row++, source += line)
            {
                var target = padded + picture.Offset(sample, picture.Top + row, picture.Left);
                new Span<float>(source, line).CopyTo(new(target, line));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(
        ConvolutionPlan.Product product,
        int samples,
        float* padded,
        Panel[] panels,
        float* packed,
        float* bias,
        float* result,
        ref ReadAhead ahead)
    {
        var (places, terms) = (product.Places.Length / plan.Samples * samples, product.Depths.Length);
        var start = stackalloc float[Rows * ProductTile.MostColumns];
        var sums = stackalloc float[Rows * ProductTile.MostColumns];
        var lastRows = stackalloc int[Rows];
        fixed (int* patches = product.Places, targets = product.Targets, depths = product.Depths)
        {
            for (var row = 0; row < Rows; row++)
            {
                lastRows[row] = patches[Math.Min((places / Rows * Rows) + row, places - 1)];
            }

            foreach (var (first, count, width) in panels)
            {
                for (var row = 0; row < Rows && bias is not null; row++)
                {
                    FilterRows.Copy(bias + first, start + (row * width), count);
                }

                for (var place = 0; place < places; place += Rows)
                {
                    var rows = Math.Min(Rows, places - place);
                    var offsets = rows == Rows ? patches + place : lastRows;
                    ahead.Piece();
                    ProductTile.Add(padded, offsets, depths, terms, packed + (first * terms), width, start, sums);
                    FilterRows.Scatter(sums, width, rows, count, result + first, targets + place);
                }
            }
        }
    }

    // [outputs, inputs, taps] to a panel of [outputs, the phase's taps, inputs].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackBackward(float* weight, ConvolutionPlan.Product phase, Panel panel, float* packed)
    {
        var (taps, used) = (depth / plan.Input.Filters, phase.Taps);
        var target = packed + (panel.First * phase.Depths.Length);
        new Span<float>(target, panel.Count < panel.Width ? panel.Width * phase.Depths.Length : 0).Clear();
        for (var output = 0; output < plan.Output.Filters; output++, target += used.Length * panel.Width)
        {
            var source = weight + (output * depth) + (panel.First * taps);
            if (used.Length == taps)
            {
                Transposition.Copy(source, taps, target, panel.Width, panel.Count, taps);
                continue;
            }

            for (var tap = 0; tap < used.Length; tap++)
            {
                Transposition.Copy(source + used[tap], taps, target + (tap * panel.Width), 0, panel.Count, 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(
        int samples, float* padded, float* gradient, int[] weights, Panel[] panels, float* sums, bool isFirst, ReadAhead ahead)
    {
        var (places, filters) = (samples * plan.Output.Rows * plan.Output.Columns, plan.Output.Filters);
        var room = stackalloc float[(PlacesAtOnce + 1) * ProductTile.MostColumns];
        var packed = (float*)CacheLines.Align(room);
        fixed (int* patches = plan.Forward.Places, rows = weights)
        {
            for (var done = 0; done < places; done += PlacesAtOnce)
            {
                var terms = Math.Min(PlacesAtOnce, places - done);
                foreach (var (first, count, width) in panels)
                {
                    var own = sums + (first * (weights.Length + 1));
                    new Span<float>(own, isFirst && done == 0 ? (weights.Length + 1) * width : 0).Clear();
                    for (var place = 0; place < terms; place++)
                    {
                        FilterRows.Copy(gradient + ((done + place) * filters) + first, packed + (place * width), count);
                    }

                    for (var row = 0; row < weights.Length; row += Rows)
                    {
                        var tile = own + (row * width);
                        ahead.Piece();
                        ProductTile.Add(padded, rows + row, patches + done, terms, packed, width, tile, tile);
                    }

                    for (var column = 0; column < width; column += 8)
                    {
                        var sum = Vector256<float>.Zero;
                        for (var place = 0; place < terms; place++)
                        {
                            sum += Vector256.Load(packed + (place * width) + column);
                        }

                        *(Vector256<float>*)(own + (weights.Length * width) + column) += sum;
                    }
                }
            }
        }
    }

    private delegate IEnumerable<(int First, int End)> PartSource(int share);

    private delegate void GroupWork(int share, int first, int samples, float* padded);
}
