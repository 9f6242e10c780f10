namespace PoissonPlatform;

/// <summary>The ways to execute one model. Levels stay continuous under all of them.</summary>
public enum Method
{
    /// <summary>One draw for each flow and step; stages are buffers.</summary>
    Poisson,

    /// <summary>Event by event; stages hold entities.</summary>
    Ssa,

    /// <summary>Each individual is tried in each step.</summary>
    Bernoulli,

    /// <summary>Each individual has its own next event.</summary>
    Entities,

    /// <summary>A walk from state to state by the transition rates.</summary>
    Markov,

    /// <summary>The embedded deterministic model: real amounts, with no demographic chance.</summary>
    Ode,
}

/// <summary>The exact algorithms for flows that go event by event. They differ in speed, and not in distribution.</summary>
public enum SsaAlgorithm
{
    /// <summary>Gillespie's direct method, which reads every rate at each event and can use vector lanes.</summary>
    Direct,

    /// <summary>The rejection SSA, whose cost for an event hardly grows with the network.</summary>
    Rejection,
}

/// <summary>What keeps a sliced flow from taking more than its source holds.</summary>
public enum Guard
{
    /// <summary>Draws a binomial count with the same mean wherever an overdraw could happen.</summary>
    Mean,

    /// <summary>Cuts a Poisson count down to what is there.</summary>
    Clamp,

    /// <summary>Lets stocks go negative, and draws 0 for a negative mean.</summary>
    None,
}

/// <summary>How levels are integrated.</summary>
public enum Integrator
{
    /// <summary>Adaptive steps, switching to and from a stiff method as needed.</summary>
    Adaptive,

    /// <summary>Euler's method at the fixed step.</summary>
    Euler,

    /// <summary>The classical Runge-Kutta method at the fixed step.</summary>
    Rk4,

    /// <summary>The stiff method throughout.</summary>
    Stiff,
}
