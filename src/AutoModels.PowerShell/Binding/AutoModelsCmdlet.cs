using System.Collections.Concurrent;
using System.Diagnostics;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding.Paths;

namespace AutoModels.PowerShell.Binding;

/// <summary>What every cmdlet shares: Ctrl+C, progress, warnings, and errors that let a batch go on.</summary>
public abstract class AutoModelsCmdlet : PSCmdlet, IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);
    private readonly CancellationTokenSource stop = new();
    private readonly Listener listener = new();

    // The label of the batch's member in hand, which its warnings, errors and results take.
    private string? label;

    /// <summary>The value of -ThrottleLimit, in a cmdlet that has it.</summary>
    private protected virtual int? Threads => null;

    public void Dispose()
    {
        // Also ends whatever a downstream Select-Object -First left running.
        stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => stop.Cancel();

    /// <summary>Runs one item of a batch. A failure that the user can act on becomes a non-terminating error.</summary>
    private protected void Attempt(object? target, Action action)
    {
        string? outer = label;
        label = BatchLabels.Of(target) ?? outer;
        try
        {
            action();
        }
        catch (Exception error)
            when (ErrorRecords.For(BatchLabels.Naming(Advice.Fitted(error, MyInvocation), label), target) is { } record)
        {
            Report(record);
        }
        finally
        {
            label = outer;
        }
    }

    /// <summary>Reports the failure of one item.</summary>
    private protected virtual void Report(ErrorRecord error) => WriteError(error);

    /// <summary>Reads each file that the paths name. A bad one does not stop the others.</summary>
    private protected void ForEachFile(string[] paths, bool literal, Action<string> read)
    {
        foreach (string path in paths)
        {
            Attempt(path, () =>
            {
                foreach (string file in FilePaths.Existing(SessionState, path, literal))
                {
                    Attempt(file, () => read(file));
                }
            });
        }
    }

    /// <summary>Runs a check of the parameters. A failure ends the cmdlet, since no item could succeed.</summary>
    private protected T Require<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (Exception error) when (ErrorRecords.For(Advice.Fitted(error, MyInvocation), null) is { } record)
        {
            ThrowTerminatingError(record);
            throw;
        }
    }

    /// <inheritdoc cref="Require{T}"/>
    private protected void Require(Action check) =>
        Require(() =>
        {
            check();
            return true;
        });

    /// <summary>Ends the cmdlet if there is a reason why its parameters cannot go together.</summary>
    private protected void RefuseConflict(string? reason) =>
        Require(() => reason is null ? true : throw Errors.Conflict(reason));

    /// <summary>
    /// Ends the cmdlet if it was given any of these parameters, which the chosen -Method would ignore.
    /// </summary>
    private protected void RefuseUnused(Enum method, params string[] parameters) =>
        RefuseConflict(
            FirstGiven(parameters) is { } name
                ? $"-Method {method} does not use -{name}. Leave it out, or choose another -Method."
                : null
        );

    private protected string? FirstGiven(params string[] parameters) =>
        Array.Find(parameters, MyInvocation.BoundParameters.ContainsKey);

    /// <summary>
    /// Runs the engine on another thread, so that this one can show progress and answer Ctrl+C at once.
    /// </summary>
    private protected T Compute<T>(Func<Work, T> computation)
    {
        var work = new Work(Threads, listener, stop.Token);
        Task<T> task = Task.Run(() => computation(work));
        ProgressRecord? shown = null;
        try
        {
            while (Task.WaitAny([task], (int)ProgressInterval.TotalMilliseconds, stop.Token) < 0)
            {
                shown = listener.Latest(MyInvocation.MyCommand.Name);
                WriteProgress(shown);
            }

            if (shown is not null)
            {
                WriteProgress(
                    new(shown.ActivityId, shown.Activity, "Done") { RecordType = ProgressRecordType.Completed }
                );
            }

            while (listener.Notes.TryDequeue(out string? note))
            {
                WriteVerbose(note);
            }

            return task.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    private protected void Compute(Action<Work> computation) =>
        Compute(work =>
        {
            computation(work);
            return true;
        });

    /// <summary>Every cmdlet writes through this, so that whatever it returns can be sent to another machine.</summary>
    private protected new void WriteObject(object result) =>
        base.WriteObject(ModuleTypes.ReadyToSend(BatchLabels.Stamped(result, label)));

    private protected new void WriteWarning(string text) =>
        base.WriteWarning(Labels.Prefixed(label, Advice.Fitted(text, MyInvocation)));

    /// <inheritdoc cref="WriteObject(object)"/>
    private protected new void WriteObject(object result, bool enumerateCollection)
    {
        foreach (object item in enumerateCollection ? (System.Collections.IEnumerable)result : new[] { result })
        {
            WriteObject(item);
        }
    }

    /// <summary>Writes a result, after its warnings.</summary>
    private protected void WriteResult(object result)
    {
        WriteWarnings(result);
        WriteObject(result);
    }

    private protected void WriteWarnings(object result)
    {
        // Those of a fit's input were written when it was read.
        foreach (string warning in (result as SpatialFit)?.Result.Warnings ?? (result as IHasWarnings)?.Warnings ?? [])
        {
            WriteWarning(warning);
        }
    }

    /// <summary>Has the engine write a file, and gives that as the output for -PassThru.</summary>
    private protected void WriteFile(string file, bool passThru, Action<Work> write)
    {
        Compute(write);
        if (passThru)
        {
            // Only the provider's own item has the PSPath by which the next cmdlet takes it literally.
            WriteObject(InvokeProvider.Item.Get([file], force: true, literalPath: true)[0]);
        }
    }

    /// <summary>
    /// Writes the results of a lazy computation as they come, so that they need not all be in memory. A warning is
    /// written once.
    /// </summary>
    private protected void WriteEach(Func<Work, IEnumerable<object>> computation)
    {
        IEnumerator<object> results = Compute(work => computation(work).GetEnumerator());
        Func<string, bool> isNew = new HashSet<string>().Add;
        Queue<object> ready = [];

        // A change of thread costs more than a small draw, so each takes whatever a few milliseconds yield.
        bool Gather(Work _)
        {
            long start = Stopwatch.GetTimestamp();
            while (results.MoveNext())
            {
                ready.Enqueue(results.Current);
                if (ready.Count == 1024 || Stopwatch.GetElapsedTime(start).TotalMilliseconds > 5)
                {
                    return true;
                }
            }

            return false;
        }

        for (bool more = true; more; )
        {
            more = Compute(Gather);
            while (ready.TryDequeue(out object? result))
            {
                foreach (string warning in ((result as IHasWarnings)?.Warnings ?? []).Where(isNew))
                {
                    WriteWarning(warning);
                }

                WriteObject(result);
            }
        }
    }

    private sealed class Listener : IWorkListener
    {
        private string activity = "Working";
        private long done,
            total;

        public ConcurrentQueue<string> Notes { get; } = new();

        public void Progress(string activity, long done, long total) =>
            (this.activity, this.done, this.total) = (activity, done, total);

        public void Note(string message) => Notes.Enqueue(message);

        public ProgressRecord Latest(string command) =>
            new(GetHashCode() & 0xFFFF, command, activity)
            {
                PercentComplete = total is > 0 and var all ? (int)Math.Clamp(100 * done / all, 0, 100) : -1,
            };
    }
}
