using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

/// <summary>A teacher network whose parameters are an exponential moving average of a student's.</summary>
public static class MovingAverage
{
    /// <summary>Gives <paramref name="teacher"/> the student's weights, takes its gradients away, and returns it.</summary>
    public static T Start<T>(T teacher, T student)
        where T : nn.Module
    {
        TensorState.Copy(student.state_dict(), teacher.state_dict(), "the student");
        foreach (var parameter in teacher.parameters())
        {
            parameter.requires_grad = false;
        }

        return teacher;
    }

    /// <summary>
    /// teacher = momentum · teacher + (1 − momentum) · student, for parameters. Batch norm keeps its own statistics.
    /// </summary>
    public static void Update<T>(T teacher, T student, double momentum)
        where T : nn.Module
    {
        using var noGradient = no_grad();
        foreach (var (average, latest) in teacher.parameters().Zip(student.parameters()))
        {
            average.mul_(momentum).add_(latest, 1 - momentum);
        }
    }
}
