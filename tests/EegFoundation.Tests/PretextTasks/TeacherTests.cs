using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Byol;
using EegFoundation.PretextTasks.ContraWr;
using EegFoundation.PretextTasks.Moco;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class TeacherTests
{
    [Fact]
    public void MoCos_teacher_follows_with_a_constant_momentum() =>
        AssertFollows(new MocoOptions { Momentum = 0.9, QueueSize = 4 }, new TrainingStep(50, 100), 2.8f);

    [Fact]
    public void ContraWRs_teacher_follows_with_a_constant_momentum() =>
        AssertFollows(new ContraWrOptions { Momentum = 0.8 }, new TrainingStep(50, 100), 2.6f);

    // The momentum is 1 - 0.2 (1 + cos(π step / 90)) / 2: 0.8, 0.85 and 0.9.
    [Theory]
    [InlineData(0, 2.6f)]
    [InlineData(30, 2.7f)]
    [InlineData(45, 2.8f)]
    public void BYOLs_teacher_follows_with_a_momentum_that_rises_along_a_cosine(int step, float expected) =>
        AssertFollows(new ByolOptions { Momentum = 0.8 }, new TrainingStep(step, 90), expected);

    [Fact]
    public void MoCos_queue_drops_its_oldest_keys_for_the_teachers_newest()
    {
        using var scope = NewDisposeScope();
        using var task = Build(new MocoOptions { QueueSize = 3 });
        using var noGradient = no_grad();
        var axes = eye(task.Encoder.Width);
        task.state_dict()["queue"].copy_(axes.narrow(0, 0, 3));

        task.AfterStep([axes.narrow(0, 6, 2), 5 * axes.narrow(0, 3, 2)], new TrainingStep(0, 1));

        Reference.AssertClose(axes.narrow(0, 2, 3), task.state_dict()["queue"]);
    }

    private static PretextTask Build(PretextTaskOptions options) =>
        options.Build(Tiny.Transformer.Build(new SignalShape(100, 3000)));

    // Every weight of the teacher and its head starts at 3, and every one of the student at 1, where it has to stay.
    private static void AssertFollows(PretextTaskOptions options, TrainingStep step, float expected)
    {
        using var scope = NewDisposeScope();
        using var task = Build(options);
        using var noGradient = no_grad();
        static bool IsTeachers(string name) => name.StartsWith("teacher", StringComparison.Ordinal);
        foreach (var (name, parameter) in task.named_parameters())
        {
            parameter.fill_(IsTeachers(name) ? 3 : 1);
        }

        task.AfterStep([ones(2, task.Encoder.Width), ones(2, task.Encoder.Width)], step);

        var parts = task.named_parameters().Select(entry => entry.name.Split('.')[0]).Where(IsTeachers);
        Assert.Equal(["teacher", "teacherHead"], parts.Distinct().Order());
        Assert.All(task.named_parameters(), entry =>
        {
            Assert.Equal(!IsTeachers(entry.name), entry.parameter.requires_grad);
            Reference.AssertClose(full_like(entry.parameter, IsTeachers(entry.name) ? expected : 1), entry.parameter);
        });
    }
}
