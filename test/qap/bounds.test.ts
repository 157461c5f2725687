import t from 'tap';
import { platform } from '#platform';
import { Dnn } from '../../solver/qap/bounds/dnn.js';
import { decodeState, encodeState } from '../../solver/qap/bounds/dnn-codec.js';
import { startAscent } from '../../solver/qap/bounds/dual-ascent.js';
import { GilmoreLawler } from '../../solver/qap/bounds/gilmore-lawler.js';
import { Lifted } from '../../solver/qap/bounds/lifted.js';
import { evaluateAndProbe } from '../../solver/qap/bounds/probing.js';
import { SafeBound } from '../../solver/qap/bounds/safe-bound.js';
import { packedCount } from '../../solver/qap/bounds/triple-prices.js';
import { costMagnitude } from '../../solver/qap/cost-algebra.js';
import { createCostModel, isLinear } from '../../solver/qap/cost-model.js';
import { costGranularity } from '../../solver/qap/granularity.js';
import { rootBound } from '../../solver/qap/root-bound.js';
import { rootOf } from '../../solver/qap/subproblem.js';
import { createRandom } from '../../solver/random.js';
import { bruteForce, forEachPlacement } from '../support/brute-force.js';
import { checkAlongPaths } from '../support/node-bounds.js';
import { randomQap, richQap } from '../support/random-qap.js';

t.test('Gilmore-Lawler is valid at every node', async (t) => {
  checkAlongPaths(t, 250, (model) => {
    const gilmoreLawler = new GilmoreLawler(model);
    return (subproblem) => [gilmoreLawler.bound(subproblem)];
  });
});

t.test('dual ascent is valid at every node and pass', async (t) => {
  checkAlongPaths(t, 150, (model) => (subproblem) => {
    const ascent = startAscent(new Lifted(model, subproblem), 0);
    const results = [ascent.evaluate()];
    for (const heat of [0, 1, 0.5, 0, 0, 0, 0, 0]) {
      ascent.pass(heat);
      results.push(ascent.evaluate());
    }
    return results;
  });
});

t.test('the DNN bound is valid at every node, cold and warm, early and late', async (t) => {
  checkAlongPaths(t, 150, (model, seed) => {
    let state;
    return (subproblem) => {
      const dnn = new Dnn(new Lifted(model, subproblem), state);
      if (state && !dnn.isWarm && !model.isIdle.includes(1))
        throw new Error(`seed ${seed}: the parent's state was refused`);
      const results = [1, 7, 12, 30].map((steps) => {
        for (let step = 0; step < steps; step++) dnn.step();
        const result = dnn.safeBound(seed % 3 === 0 ? 1e-3 * costMagnitude(model.qap) : 0).evaluate();
        dnn.rebalance();
        return result;
      });
      state = decodeState(encodeState(dnn.state()));
      return results;
    };
  });
});

t.test('an estimate of the relaxation is near its bound, or is not given', async (t) => {
  let given = 0;
  for (let seed = 1; seed <= 20; seed++) {
    const qap = { ...richQap(seed, { size: 5, rules: false }), limits: [] };
    const model = createCostModel(qap);
    // With no costs there is no scale to go by, and Gilmore-Lawler closes the root.
    if (model.magnitude === 0) continue;
    const dnn = new Dnn(new Lifted(model, rootOf(model)));
    let bound;
    for (let round = 0; round < 12; round++) {
      for (let step = 0; step < 8; step++) dnn.step();
      bound = dnn.safeBound(0).evaluate().bound;
      dnn.rebalance();
    }
    if (dnn.estimate === undefined) continue;
    given++;
    t.ok(Math.abs(dnn.estimate - bound) <= 0.01 * model.magnitude, `seed ${seed}`);
  }
  t.ok(given >= 5);
});

t.test('probed bounds are valid at every node, whatever the cutoff, and are higher', async (t) => {
  let raised = 0;
  checkAlongPaths(t, 150, (model, seed) => (subproblem) => {
    const random = createRandom(seed);
    const dnn = new Dnn(new Lifted(model, subproblem));
    for (let step = 0; step <= seed % 4; step++) dnn.step();
    const safe = dnn.safeBound(0);
    const { bound } = safe.evaluate();
    return [1, 0.1, 0.01].map((share) => {
      const gap = share * costMagnitude(model.qap);
      const { plain, probed } = evaluateAndProbe(safe, bound + gap, gap * 10 ** (4 * random() - 2));
      raised += probed.placementBounds.filter(
        (own, position) => own > plain.placementBounds[position],
      ).length;
      return probed;
    });
  });
  t.ok(raised > 1000, `${raised} raised`);
});

t.test('any factor, multipliers and prices give a valid bound, even ones that are not finite', async (t) => {
  checkAlongPaths(t, 200, (model, seed) => (subproblem) => {
    const random = createRandom(seed);
    const lifted = new Lifted(model, subproblem);
    const { arena, area, order, stride } = lifted;
    const size = costMagnitude(model.qap) * 10 ** Math.floor(random() * 24 - 12);
    const block = arena.zeros(Float64Array, area);
    const factor = block.values;
    const multipliers = lifted.multipliers.values;
    for (let index = 1; index < order; index++) {
      for (let column = 0; column <= index; column++)
        factor[index * stride + column] = (random() - 0.5) * Math.sqrt(size);
      // A constant on all items and its negative on all slots changes nothing but the rounding.
      for (let line = 0; line < 2 * subproblem.size; line++) {
        multipliers[line * stride + index] =
          seed % 2 ? (random() - 0.5) * size : line < subproblem.size ? size : -size;
      }
    }
    if (seed % 2 === 0) factor.fill(0);
    if (seed % 10 === 1) factor[stride] = NaN;
    if (seed % 10 === 3) multipliers[1] = seed % 20 === 3 ? NaN : Infinity;
    const price = () => (random() < 0.02 ? [NaN, Infinity, -Infinity][seed % 3] : (random() - 0.3) * size);
    const prices = {
      limits: model.limits.map((limit) => new Float64Array(isLinear(limit) ? order : 1).map(price)),
      triples: subproblem.openTriples && new Float32Array(packedCount(subproblem.openTriples)).map(price),
    };
    return [new SafeBound(lifted, 0, { factor: block, prices }).evaluate()];
  });
});

t.test('the stronger bounds are strong', async (t) => {
  const shareOfGapLeft = { 'rlt1-dual': [], dnn: [] };
  for (let seed = 1; seed <= 60; seed++) {
    const qap = randomQap(seed, { size: 6, rules: false });
    const optimum = bruteForce(qap).cost;
    const gap = optimum - rootBound(qap, 'glb').bound;
    if (gap < 1e-4 * costMagnitude(qap) || gap === 0) continue;
    for (const [method, shares] of Object.entries(shareOfGapLeft)) {
      shares.push((optimum - rootBound(qap, method, { iterations: 150 }).bound) / gap);
    }
  }
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  t.ok(shareOfGapLeft.dnn.length > 20);
  t.ok(Math.min(...Object.values(shareOfGapLeft).flat()) >= 0);
  t.ok(mean(shareOfGapLeft['rlt1-dual']) < 0.1, `dual ascent leaves ${mean(shareOfGapLeft['rlt1-dual'])}`);
  t.ok(mean(shareOfGapLeft.dnn) < 0.02, `DNN leaves ${mean(shareOfGapLeft.dnn)}`);
});

t.test('a problem too large for a bound gets the one below, and a note', async (t) => {
  t.capture(platform.threads, 'memoryBytesEach', () => 2 ** 27);
  const medium = rootBound(randomQap(4, { size: 46, rules: false }), 'dnn', { iterations: 1 });
  t.match(medium.notes, [/45 free items in the memory at hand.*dual ascent/]);
  const large = randomQap(4, { size: 65, rules: false });
  t.match(rootBound(large, 'rlt1-dual'), {
    bound: rootBound(large, 'glb').bound,
    method: 'glb',
    notes: [/64 free items.*Gilmore/],
  });
});

t.test('bytes that are no warm start are ignored', async (t) => {
  for (const bytes of [new Uint8Array(0), new Uint8Array(64), new Uint8Array(64).fill(255)]) {
    t.equal(decodeState(bytes), undefined);
  }
});

t.test('a warm start reads the same wherever its bytes lie', async (t) => {
  const model = createCostModel(randomQap(4, { size: 5, rules: false }));
  const dnn = new Dnn(new Lifted(model, rootOf(model)));
  dnn.step();
  const bytes = encodeState(dnn.state());
  for (let offset = 0; offset <= 8; offset++) {
    const pool = new Uint8Array(bytes.length + 32).fill(255);
    pool.set(bytes, offset);
    t.strictSame(encodeState(decodeState(pool.subarray(offset, offset + bytes.length))), bytes);
  }
});

t.test('the granularity divides every difference of costs', async (t) => {
  const failures = [];
  let aboveOne = 0;
  for (let seed = 1; seed <= 1500; seed++) {
    const qap = { ...(seed % 3 ? randomQap : richQap)(seed, { maxSize: 5, rules: false }), limits: [] };
    const granularity = costGranularity(qap);
    if (granularity === 0) continue;
    if (granularity > 1) aboveOne++;
    const optimum = bruteForce(qap).cost;
    forEachPlacement(qap, (_, cost) => (cost - optimum) % granularity === 0 || failures.push(seed));
  }
  t.same(failures, []);
  t.ok(aboveOne > 50);
});
