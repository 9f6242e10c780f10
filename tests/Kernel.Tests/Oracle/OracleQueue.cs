namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>A first-in, first-out queue with servers, a capacity and patience (docs/entities.md).</summary>
internal sealed class OracleQueue : Holder
{
    private readonly List<(double Came, double GivesUp)> waiting = [];
    private readonly List<double> serviceEnds = [];
    private readonly ServiceQueue queue;
    private readonly OdeSystem ode;
    private readonly Func<string?, Holder> find;
    private readonly Func<double> servers, service, capacity, patience;
    private double served, lost, reneged, begun, waited;

    public OracleQueue(ServiceQueue queue, Evaluator evaluator, OdeSystem ode, Func<string?, Holder> find)
    {
        (this.queue, this.ode, this.find) = (queue, ode, find);
        evaluator.Names[queue.Name] = () => Content.Value;
        evaluator.Names[$"{queue.Name}.waiting"] = () => waiting.Count;
        evaluator.Names[$"{queue.Name}.busy"] = () => serviceEnds.Count;
        evaluator.Names[$"{queue.Name}.served"] = () => served;
        evaluator.Names[$"{queue.Name}.lost"] = () => lost;
        evaluator.Names[$"{queue.Name}.reneged"] = () => reneged;
        evaluator.Names[$"{queue.Name}.mean_wait"] = () => begun > 0 ? waited / begun : 0;
        (servers, service) = (evaluator.Reader(queue.Servers), evaluator.Reader(queue.Service));
        capacity = evaluator.Reader(queue.Capacity ?? double.PositiveInfinity);
        patience = evaluator.Reader(queue.Patience ?? double.PositiveInfinity);
    }

    public double Due
    {
        get
        {
            var due = CanBeginService ? ode.Time : double.PositiveInfinity;
            foreach (var end in serviceEnds) due = Math.Min(due, end);
            foreach (var customer in waiting) due = Math.Min(due, customer.GivesUp);
            return due;
        }
    }

    private bool CanBeginService => waiting.Count > 0 && serviceEnds.Count + 1 <= servers();

    public override void Give(double amount)
    {
        for (var i = 0; i < amount; i++)
        {
            if (Content.Value < capacity())
            {
                Content.Value++;
                waiting.Add((ode.Time, ode.Time + patience()));
            }
            else
            {
                lost++;
                find(queue.Overflow).Give(1);
            }
        }
    }

    public override void Take(double amount) => throw new NotSupportedException("The oracle cannot draw out of a queue.");

    /// <summary>Does the one thing that is <see cref="Due"/>: a service begins or ends, or a customer gives up.</summary>
    public void Act()
    {
        var due = Due;
        if (CanBeginService)
        {
            (begun, waited) = (begun + 1, waited + ode.Time - waiting[0].Came);
            waiting.RemoveAt(0);
            serviceEnds.Add(ode.Time + service());
        }
        else if (serviceEnds.Remove(due))
        {
            (served, Content.Value) = (served + 1, Content.Value - 1);
            find(queue.Target).Give(1);
        }
        else
        {
            waiting.RemoveAt(waiting.FindIndex(customer => customer.GivesUp == due));
            (reneged, Content.Value) = (reneged + 1, Content.Value - 1);
            find(queue.Impatient).Give(1);
        }
    }
}
