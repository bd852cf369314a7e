// Fixtures run side by side. One that shares state with others is marked NonParallelizable.
[assembly: Parallelizable(ParallelScope.Fixtures)]
