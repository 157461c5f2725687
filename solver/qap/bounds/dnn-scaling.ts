import type { Scaling } from './dnn-state.js';

const T = (globalThis as any).T ?? {};

/**
 * The scaling under which each index has a primal and a dual diagonal of like size, which is where the
 * splitting converges fastest. The diagonals are those of the current scaling.
 */
export function balancedScaling(
  { weights, scale }: Scaling,
  primal: Float64Array,
  dual: Float64Array,
): Scaling {
  const order = primal.length;
  const fractions = primal.map((value, index) => Math.max(0, value) * weights[index] ** 2 + (T.dl ?? 0.003));
  const pressures = dual.map((value, index) => Math.max(1e-6, value) / weights[index] ** 2);
  const floor = (T.hf ?? 0.01) * Math.exp(pressures.reduce((sum, value) => sum + Math.log(value), 0) / order);
  const logWeights = fractions.map(
    (fraction, index) =>
      (T.beta ?? 0.25) * Math.log(fraction) - (T.gam ?? 0.25) * Math.log(pressures[index] + floor),
  );
  const mean = logWeights.subarray(1).reduce((sum, value) => sum + value) / (order - 1);
  const balanced = new Float32Array(weights.length);
  const damp = T.damp ?? 1;
  let primalTrace = 0;
  let dualTrace = 0;
  for (let index = 1; index < order; index++) {
    balanced[index] = Math.exp(logWeights[index] - mean) ** damp * weights[index] ** (1 - damp);
    primalTrace += fractions[index] / balanced[index] ** 2;
    dualTrace += pressures[index] * balanced[index] ** 2;
  }
  balanced[0] = T.zt ? 1 / Math.sqrt(T.zt * primalTrace) : 1 / (T.z ?? 1.3);
  return { weights: balanced, scale: scale * (dualTrace / (primalTrace * (T.kap ?? 4))) ** damp };
}
