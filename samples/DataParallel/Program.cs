// Pretrains on as many ranks as it is started with: mpirun -n 2 DataParallel DATA CONFIG RUN

if (args is not [var data, var config, var run])
{
    Console.Error.WriteLine("usage: DataParallel DATA CONFIG RUN");
    return 2;
}

using var mpi = MpiSession.Start();
var context = mpi.Join(RunContext.ForConsole());

// Ranks on one machine share its cores.
TorchSharp.torch.set_num_threads(context.Threads);
using var model = Experiment.Pretrain(data, ExperimentConfig.Load(config), run, context);
return 0;
