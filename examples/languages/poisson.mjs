// npm install && poisson-conformance check --kind poisson-sampler --command "node poisson.mjs"
import { createInterface } from "node:readline";
import { randomLcg, randomPoisson } from "d3-random";

console.log("poisson-conformance 1");
for await (const line of createInterface({ input: process.stdin })) {
  const { seed, mean, size } = Object.fromEntries(line.split(" ").map((word) => word.split("=")));
  const poisson = randomPoisson.source(randomLcg(Number(seed)))(Number(mean));
  console.log(Array.from({ length: Number(size) }, poisson).join(" "));
}
