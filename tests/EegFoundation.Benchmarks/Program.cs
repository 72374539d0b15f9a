using System.CommandLine;
using EegFoundation.Benchmarks;

return new RootCommand("Measures EegFoundation, and prints the tables of the docs.") { AccuracyTable.Command() }
    .Parse(args)
    .Invoke();
