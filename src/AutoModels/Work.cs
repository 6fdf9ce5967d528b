using System.Runtime.ExceptionServices;

namespace AutoModels;

/// <summary>Hears about a computation. It is called from any thread, and often, so it must be quick.</summary>
internal interface IWorkListener
{
    void Progress(string activity, long done, long total);

    void Note(string message);
}

/// <summary>What every long computation is given: cancellation, progress and a number of threads.</summary>
internal sealed class Work(
    int? threads = null,
    IWorkListener? listener = null,
    CancellationToken cancellation = default
)
{
    public int Threads { get; } = threads ?? Environment.ProcessorCount;

    public CancellationToken Cancellation => cancellation;

    /// <summary>One thread and no reports, for the inside of a loop that is already parallel.</summary>
    public Work Inner() => new(1, null, cancellation);

    /// <summary>The same threads and no reports, for a step of a loop that reports its own progress.</summary>
    public Work Quiet() => new(Threads, null, cancellation);

    public void CheckCancelled() => cancellation.ThrowIfCancellationRequested();

    /// <summary>Reports progress and checks for cancellation. A total of 0 means that it is unknown.</summary>
    public void Report(string activity, long done, long total)
    {
        CheckCancelled();
        listener?.Progress(activity, done, total);
    }

    /// <summary>Tells of a choice that was made for the user (-Verbose).</summary>
    public void Note(string message) => listener?.Note(message);

    public void For(string activity, int count, Action<int> body) =>
        For(activity, count, () => 0, (index, _) => body(index));

    /// <summary>
    /// Runs the body for each index, with one workspace a thread. For results that ignore the thread count, an index
    /// writes only its own output and does not depend on what the workspace held before.
    /// </summary>
    public void For<TWorkspace>(string activity, int count, Func<TWorkspace> newWorkspace, Action<int, TWorkspace> body)
    {
        int next = -1,
            done = 0,
            failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void Drain()
        {
            int index = -1;
            try
            {
                TWorkspace workspace = newWorkspace();
                while (Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count)
                {
                    body(index, workspace);
                    Report(activity, Interlocked.Increment(ref done), count);
                }
            }
            catch (Exception error)
            {
                // The lowest index wins, so the error is the one that a single thread would meet.
                lock (gate)
                {
                    if (index < failedAt)
                    {
                        (failedAt, failure) = (index, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        var others = new Task[Math.Max(0, Math.Min(Threads, count) - 1)];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = Task.Run(Drain, CancellationToken.None);
        }

        Drain();
        Task.WaitAll(others, CancellationToken.None);
        failure?.Throw();
    }
}
