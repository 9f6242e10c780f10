// The sliced workloads in Insight Maker's engine: stocks, and flows whose rate is a Poisson count over the step.
//   node with_insight_maker.js WORKLOAD REPLICATIONS
import { Model } from "simulation";

// Stocks are real numbers here, so rounding can leave one just under 0.
const drawn = (source, rate, dt) => `Min([${source}], RandPoisson(Max(0, ${dt} * ${rate}))) / ${dt}`;

function siiir() {
  const dt = 0.05;
  const model = new Model({ timeLength: 500, timeStep: dt, algorithm: "Euler" });
  const [S, I1, I2, I3] = Object.entries({ S: 1000, I1: 1, I2: 0, I3: 0 })
    .map(([name, initial]) => model.Stock({ name, initial }));
  const I = model.Variable({ name: "I", value: "[I1] + [I2] + [I3]" });
  for (const stock of [I1, I2, I3]) model.Link(stock, I);
  model.Link(I, model.Flow(S, I1, { rate: drawn("S", "0.0003 * [S] * [I]", dt) }));
  model.Flow(I1, I2, { rate: drawn("I1", "0.75 * [I1]", dt) });
  model.Flow(I2, I3, { rate: drawn("I2", "0.75 * [I2]", dt) });
  model.Flow(I3, null, { rate: drawn("I3", "0.75 * [I3]", dt) });
  model.Link(I, model.Variable({ name: "Over", value: "IfThenElse([I] < 0.5, Stop(), 0)" }));
  return () => 1000 - model.simulate().series(S).at(-1);
}

function sir_large() {
  const dt = 0.1;
  const model = new Model({ timeLength: 200, timeStep: dt, algorithm: "Euler" });
  const [S, I] = [model.Stock({ name: "S", initial: 1e6 }), model.Stock({ name: "I", initial: 100 })];
  model.Flow(S, I, { rate: drawn("S", "0.3 * [S] * [I] / 1000000", dt) });
  model.Flow(I, null, { rate: drawn("I", "0.1 * [I]", dt) });
  return () => 1e6 - model.simulate().series(S).at(-1);
}

const [build, replications] = [{ siiir, sir_large }[process.argv[2]], Number(process.argv[3])];
if (!build || !(replications >= 1)) {
  console.error("usage: node with_insight_maker.js siiir|sir_large REPLICATIONS");
  process.exit(2);
}

const replicate = build();
const start = performance.now();
let sum = 0;
for (let i = 0; i < replications; i++) sum += replicate();
console.log(`${(performance.now() - start) / 1000} ${sum / replications}`);
