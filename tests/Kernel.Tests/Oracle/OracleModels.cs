namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>Small models on which the kernel must agree with the oracle. The steps are long, so that a wrong one shows.</summary>
internal static class OracleModels
{
    /// <summary>A plain epidemic with one more line: those of the benchmark <c>cliffs</c>, on a shorter time scale.</summary>
    public static Dictionary<string, string> OneLine { get; } = new()
    {
        ["plain"] = Epidemic(),
        ["table"] = Epidemic("season(t)", "table season = (0, 1), (2.2, 0.2), (5, 1.8), (7, 1)"),
        ["table with steps"] = Epidemic("season(t)", "table season = (0, 1), (1.1, 0.1), (2.7, 2), (4.2, 0), (5.9, 1) steps"),
        ["if"] = Epidemic("if(t > 2.2, 0.3, 1)"),
        ["step"] = Epidemic("step(2, 2.2)"),
        ["sin"] = Epidemic("(1 + 0.9 * sin(2 * t))"),
        ["exp"] = Epidemic("2 * exp(-t / 2)"),
        ["power"] = Epidemic("(I / 50)^0.4 * 2"),
        ["smooth"] = Epidemic("smooth(I, 2) / 6"),
        ["noise"] = Epidemic("weather", "noise weather = uniform(0, 2) every 1.3"),
        ["peak"] = Epidemic(line: "output worst = peak(I)"),
        ["time_average"] = Epidemic(line: "output usual = time_average(I)"),
        ["drawn output"] = Epidemic(line: "output seen = binomial(R, 0.5)"),
        ["at"] = Epidemic(line: "at 2.15: set beta = 0.2"),
        ["every"] = Epidemic(line: "every 1.75: move binomial(S, 0.2) from S to R"),
        ["when"] = Epidemic(line: "when R > 5: set beta = 0.2"),
        ["when t"] = Epidemic(line: "when t > 2.2: set beta = 0.2"),
        ["stop"] = Epidemic("0.4", "stop when I == 0\noutput ended = t"),
        ["ssa flow"] = Epidemic(line: "flow imported: -> I @ 1 by ssa"),
        ["level"] = Epidemic(line: "level virus = 0\nflow shedding: -> virus @ I\nflow decay: virus -> @ 0.5 * virus"),
    };

    /// <summary>Models that mix the mechanisms.</summary>
    public static Dictionary<string, string> Mixed { get; } = new()
    {
        ["hospital"] = """
            param beta = 0.9
            table season = (0, 1), (3, 0.7), (6, 1.3), (10, 1)
            stock S = 50
            stage E = 0 for uniform(0.2, 2) -> I by buffer
            stock I = 6
            stock R = 0
            queue ICU servers 2 service lognormal(2, 1) -> R capacity 3 else Refused
            stock Refused = 0
            level virus = 0
            flow infection: S -> E @ beta * season(t) * S * I / 50
            flow recovery: I -> R @ 0.2 * I
            flow admission: I -> ICU @ 0.1 * I by ssa
            flow imported: -> I @ 0.2 by ssa
            flow shedding: -> virus @ I
            flow decay: virus -> @ 0.5 * virus
            when ICU >= 3: set beta = 0.4
            time 0 to 10 step 0.5
            output size = 50 - S
            """,
        ["policy"] = """
            dim age = 1..2
            param C[a in age, b in age] = 0.1 + 0.4 / (1 + abs(a - b))^2
            table contacts = (0, 1.5), (2, 1.5), (3, 0.5), (5, 0.5), (6, 1.4)
            stock S[age] = 20
            stock E[age] = 0
            stock I[age] = 2
            stock R[age] = 0
            flow infection[a in age]: S[a] -> E[a] @ contacts(t) * S[a] * sum(b in age, C[a, b] * I[b]) / 20
            flow onset[a in age]: E[a] -> I[a] @ E[a] / 1.5
            flow recovery[a in age]: I[a] -> R[a] @ I[a] / 3
            flow vaccination[a in age]: S[a] -> R[a] @ if(t >= 4, 0.05 * a, 0) * S[a]
            time 0 to 8 step 0.5
            output worst = peak(sum(I))
            """,
        ["forced"] = """
            stock S = 14
            stock I = 2
            stock R = 14
            flow infection: S -> I @ 0.9 * (1 + 0.8 * sin(2 * pi * t / 5)) * (I + 0.1) * S / 30 by ssa
            flow recovery: I -> R @ 0.3 * I by ssa
            flow waning: R -> S @ 0.05 * R by ssa
            time 0 to 12
            output cases = total(infection)
            """,
        ["five mechanisms"] = """
            stock A = 0
            stage B = 0 for uniform(1, 3) -> Desk by buffer
            queue Desk servers 2 service exponential(1) -> Done
            stock Done = 0
            level load = 0
            flow arrive: -> A @ 2.4 by poisson
            flow pass: A -> B @ 0.5 * A by ssa
            flow heat: -> load @ Desk.busy
            flow cool: load -> @ 0.1 * load
            time 0 to 10 step 0.5
            output busy = Desk.busy
            output waiting = Desk.waiting
            """,
        ["competing outflows"] = """
            stock X = 70
            stock A = 0
            stock B = 0
            flow a: X -> A @ 0.5 * X
            flow b: X -> B @ 0.3 * X
            flow c: X -> @ 0.4 * X by ssa
            flow back: A -> X @ 0.2 * A
            time 0 to 2.2 step 0.5
            """,
        ["reactions"] = """
            stock G = 1
            stock M = 6
            stock D = 0
            stock L = 9
            stock C = 0
            flow make: G -> G + M @ 4 * G
            flow pair: 2 M -> D @ 0.02 * M * (M - 1)
            flow bind: D + L -> C @ 0.05 * D * L
            flow lose: L -> @ 0.1 * L
            time 0 to 6 step 0.5
            """,
        ["level drives flows"] = """
            level grass = 6
            stock sheep = 5
            flow growth: -> grass @ grass * (1 - grass / 10)
            flow grazing: grass -> @ 0.1 * grass * sheep
            flow birth: -> sheep @ 0.08 * grass * sheep by ssa
            flow death: sheep -> @ 2 * sheep / (1 + grass)
            time 0 to 6 step 0.5
            output eaten = total(grazing)
            output usual = time_average(grass)
            """,
        ["condition on a level"] = """
            stock N = 3
            stock resets = 0
            level x = 0
            flow arrive: -> N @ 2 * x by ssa
            flow leave: N -> @ 0.4 * N
            flow charge: -> x @ 0.13 + 0.21 * N
            when x >= 1: set x = 0; set resets = resets + 1
            stop when resets >= 4
            time 0 to 5 step 0.5
            output ended = t
            """,
        ["cascade of events"] = """
            param rate = 3
            stock X = 0
            stock Y = 0
            stock Z = 0
            flow fill: -> X @ rate
            flow drain: Y -> @ 0.3 * Y by ssa
            when X >= 4: move 3 from X to Y
            when Y >= 5: set Y = 0; set X = X + 1; set Z = Z + Y
            when Z >= 8 after 1.2: set rate = 1
            every 2 from 0.7: move 2 from Y to Z
            time 0 to 8 step 0.5
            """,
        ["stages in a row"] = """
            stage A = 8 for erlang(2, 1.5) -> B by entities
            stage B = 3 for uniform(0, 1.2) -> C by buffer
            stage C = 0 for 0.7 -> Out by buffer
            stock Out = 0
            stock Dead = 0
            flow enter: -> A @ 2
            flow jump: -> B @ 1.5 by ssa
            flow die: B -> Dead @ 0.4 * B
            flow quit: A -> Dead @ 0.2 * A by ssa
            time 0 to 6 step 0.5
            """,
        ["crowded buffer"] = """
            param stay = 1
            stage A = 40 for exponential(stay) -> Out
            stock Out = 0
            flow enter: -> A @ 30 * exp(-t)
            at 1.2: set stay = 0.4
            time 0 to 3 step 0.5
            """,
        ["queues in a row"] = """
            param staff = 1
            queue Front servers staff service uniform(0.2, 1) -> Back capacity 4 else Lost
            queue Back servers 2 service exponential(1.5) -> Done patience exponential(2) else Gone
            stock Done = 0
            stock Lost = 0
            stock Gone = 0
            flow single: -> Front @ 1.2 * (1 + cos(t)) by ssa
            flow pairs: -> 2 Front @ 0.4
            at 4.3: set staff = 2
            time 0 to 8 step 0.5
            output wait = Front.mean_wait
            output line = time_average(Back.waiting)
            output served = Back.served
            output longest = peak(Front)
            """,
        ["drawn values"] = """
            param rate = uniform(1, 3)
            stock N = poisson(4)
            level paid = 0
            noise strain = lognormal(1, 0.5) every 2
            let pressure = strain * N
            flow join: -> N @ rate
            flow leave: N -> @ 0.3 * pressure by ssa
            flow claim: -> exponential(5) paid @ 0.3 * N
            time 1 to 7 step 0.5
            """,
    };

    public static string Text(string name) => OneLine.GetValueOrDefault(name) ?? Mixed[name];

    // S starts roomy and ends tight, so both branches of the guard are taken.
    private static string Epidemic(string factor = "1", string line = "") => $"""
        param beta = 0.8
        stock S = 45
        stock I = 4
        stock R = 0
        flow infection: S -> I @ beta * {factor} * S * I / 50
        flow recovery: I -> R @ 0.3 * I
        time 0 to 6 step 0.5
        {line}
        """;
}
