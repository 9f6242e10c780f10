using PoissonPlatform.Processes;
using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>Sheep are entities with an age and a weight, and the grass that they graze is continuous.</summary>
public sealed class SheepEntities : IModelPlugin
{
    public string Name => "sheep_entities";

    public string Description => "Sheep with an age and a weight graze continuous grass, lamb when heavy, and starve or die old.";

    public Model Build()
    {
        var model = new ModelBuilder(Name)
        {
            Description = Description,
            Source = "The grass-and-sheep model, with growth of von Bertalanffy's form. The sheep's values are illustrative.",
        };
        _ = new Flock(model);
        model.Time(0, 100);
        return model.Build();
    }

    // Time is in years and weight in kilograms. It holds only names, so threads can share it.
    private sealed class Flock
    {
        private const double Weighing = 0.25;
        private const double UsualWeight = 50;
        private const double FullWeight = 90;
        private const double LambWeight = 8;

        private readonly Reference sheep, appetite, offered, eaten, biomass, starved;
        private readonly Reference gain, upkeep, fertility, lambingWeight;
        private readonly Statistic ageAtDeath, weightAtDeath;
        private readonly Expr lifespan;

        public Flock(ModelBuilder model)
        {
            var (a, b, k) = (model.Param("a", 0.2), model.Param("b", 0.005), model.Param("k", 0.001));
            (gain, upkeep) = (model.Param("gain", 350), model.Param("upkeep", 2));
            (fertility, lambingWeight) = (model.Param("fertility", 0.6), model.Param("lambing_weight", 40));
            lifespan = Weibull(4, model.Param("old_age", 10));

            sheep = model.Process("sheep", 28, Founder);
            var grass = model.Level("grass", 60);
            (appetite, offered, eaten) = (model.Level("appetite"), model.Level("offered"), model.Level("eaten"));
            (biomass, starved) = (model.Level("biomass"), model.Stock("starved"));
            (ageAtDeath, weightAtDeath) = (model.Statistic("age_at_death"), model.Statistic("weight_at_death"));

            // The flock grazes without pause. 'offered' is what an appetite of 1 has had, so each sheep can tell its own share.
            model.Flow("growth", Outside >> grass, a * grass);
            model.Flow("crowding", grass >> Outside, k * grass * grass);
            var grazing = model.Flow("grazing", grass >> Outside, b * grass * appetite);
            model.Flow("offering", Outside >> offered, b * grass);

            model.Output("grazed", Total(grazing));
            model.Output("mean_weight", If(sheep > 0, biomass / sheep, 0));
            model.Output("extinct", sheep.Is(0));
        }

        private Script Founder(Entity me) => Live(me, age: me.Stream("founders").Draw("uniform", 1, 5), UsualWeight);

        private async Script Live(Entity me, double age, double weight)
        {
            var (end, heaviest) = (Math.Max(me.Stream("lifespans").Draw(lifespan), age), weight);
            while (age < end && weight > 0.6 * heaviest)
            {
                var time = Math.Min(Weighing, end - age);
                weight = Math.Min(await Graze(me, weight, time), FullWeight);
                (age, heaviest) = (time < Weighing ? end : age + time, Math.Max(heaviest, weight));
                if (age < 1 || age >= end || weight < Math.Max(me[lambingWeight], 2 * LambWeight)) continue;
                if (!me.Stream("lambing").Happens(1 - Math.Exp(-me[fertility] * time))) continue;
                weight -= LambWeight;
                me.Start(sheep, lamb => Live(lamb, 0, LambWeight));
            }

            me.Observe(ageAtDeath, age);
            me.Observe(weightAtDeath, weight);
            if (age < end) me.Join(starved);
        }

        /// <summary>Grazes for a time with the appetite of a weight, and gives the new weight.</summary>
        private async Script<double> Graze(Entity me, double weight, double time)
        {
            var (own, before) = (Math.Pow(weight / UsualWeight, 0.75), me[offered]);
            me.Move(own, to: appetite);
            me.Move(weight, to: biomass);
            await me.Wait(time);
            me.Move(own, from: appetite);
            me.Move(weight, from: biomass);

            var meal = me.Move(own * (me[offered] - before), to: eaten);
            var burnt = me[upkeep] * time;
            return weight * Math.Exp(-burnt) + me[gain] * meal * (burnt > 0 ? (1 - Math.Exp(-burnt)) / burnt : 1);
        }
    }
}
