import { gcd } from '../numbers.js';
import { costMagnitude } from './cost-model.js';
import type { Qap } from './instance.js';

interface Divisors {
  diagonal: number;
  offDiagonal: number;
  /** Of the sums of an entry and its mirror image. */
  bothWays: number;
  isSymmetric: boolean;
}

function divisorsOf(matrix: Float64Array, size: number): Divisors {
  const divisors = { diagonal: 0, offDiagonal: 0, bothWays: 0, isSymmetric: true };
  for (let row = 0; row < size; row++) {
    divisors.diagonal = gcd(matrix[row * size + row], divisors.diagonal);
    for (let column = 0; column < row; column++) {
      const forth = matrix[row * size + column];
      const back = matrix[column * size + row];
      divisors.offDiagonal = gcd(forth, gcd(back, divisors.offDiagonal));
      divisors.bothWays = gcd(forth + back, divisors.bothWays);
      divisors.isSymmetric &&= forth === back;
    }
  }
  return divisors;
}

/** A number that divides the difference of any two costs. 0 unless all costs are exact integers. */
export function costGranularity(qap: Qap): number {
  const matrices = [qap.linear ?? [], ...qap.terms.flatMap((term) => [term.flow, term.distance])];
  const isWhole =
    Number.isInteger(qap.constant) && matrices.every((matrix) => matrix.every(Number.isInteger));
  if (!isWhole || costMagnitude(qap) > Number.MAX_SAFE_INTEGER / 2) return 0;
  let divisor = qap.linear?.reduce((common, cost) => gcd(cost, common), 0) ?? 0;
  for (const term of qap.terms) {
    const flow = divisorsOf(term.flow, qap.size);
    const distance = divisorsOf(term.distance, qap.size);
    let ofPairs = flow.offDiagonal * distance.offDiagonal;
    if (distance.isSymmetric) ofPairs = flow.bothWays * distance.offDiagonal;
    else if (flow.isSymmetric) ofPairs = flow.offDiagonal * distance.bothWays;
    divisor = gcd(ofPairs, gcd(flow.diagonal * distance.diagonal, divisor));
  }
  return divisor || 1;
}
