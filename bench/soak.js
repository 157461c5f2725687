// A cluster proves a problem with a certificate, again and again, while its processes are killed and its links are cut at random.
// One coordinator and one worker are only ever cut off, so that a leak would show in their memory. Linux only.
//   node --import=tsx bench/soak.js [--quick] [--minutes 20] [--cores 0.5] [--seed 1] [--nats 2.9] [FILE]
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { hasEnded, readJob } from '../proto/job.js';
import { dataFolder } from '../scripts/data-folder.js';
import { createRandom } from '../solver/random.js';
import { startLink } from '../test/conformance/cluster/link.js';
import { clientOf } from '../test/conformance/cluster/toy-jobs.js';
import { keyboundJson, scratchFolder } from '../test/support/cli.js';
import { startCoordinator, startNats, startWorker } from '../test/support/cluster.js';

const text = (value) => ({ type: 'string', default: value });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    quick: { type: 'boolean' },
    minutes: { type: 'string' },
    cores: text('0.5'),
    seed: text('1'),
    nats: { type: 'string' },
  },
});
const [file = join(dataFolder(), `qaplib/${values.quick ? 'nug18' : 'nug25'}.dat`)] = positionals;
const minutes = Number(values.minutes ?? (values.quick ? 1 : 20));
const durationMs = 60_000 * minutes;
const COORDINATOR_FLAGS = ['--lease', '5s', '--snapshot-interval', '10s', '--max-attempts', '100'];
const TICKS_PER_SECOND = 100;
/** Flat means that the last quarter's peak is within this of the second quarter's. */
const MOST_GROWTH = 1.1;
/** For the reserve, blobs on their way and garbage that awaits a sweep. */
const MOST_SURPLUS_BYTES = 32 * 2 ** 20;

const teardowns = [];
const t = { teardown: (action) => teardowns.push(action) };
const random = createRandom(Number(values.seed));
const pick = (options) => options[Math.floor(random() * options.length)];
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;

const nats = await startNats(t, { version: values.nats, config: 'jetstream { max_file_store: 2GB }' });
const links = await Promise.all([0, 1, 2, 3].map(() => startLink(t, nats.port)));
const starters = {
  coordinator: (link) => startCoordinator(t, link, COORDINATOR_FLAGS, { ready: false }),
  worker: (link) => startWorker(t, link, [], { ready: false }),
};
const lasting = {
  coordinator: await starters.coordinator(links[0]),
  worker: await starters.worker(links[1]),
};
const mortal = { coordinator: await starters.coordinator(links[2]), worker: await starters.worker(links[3]) };
const server = clientOf(t, lasting.coordinator);
const remote = (...args) => keyboundJson([...args, '--server', lasting.coordinator.server]);
const startedMs = performance.now();
const elapsedMs = () => performance.now() - startedMs;
const isSoaking = () => elapsedMs() < durationMs;

async function replace(role, link, signal) {
  const ended = mortal[role].kill(signal);
  mortal[role].child.kill('SIGCONT');
  await ended;
  mortal[role] = await starters[role](link);
}

async function cut(link) {
  link.isCut = true;
  await sleep(1000 + 24_000 * random());
  if (random() < 0.5) link.reset();
  link.isCut = false;
}

const FAULTS = {
  'kill -9 of a worker': () => replace('worker', links[3], 'SIGKILL'),
  'SIGTERM to a worker': () => replace('worker', links[3], 'SIGTERM'),
  'kill -9 of a coordinator': () => replace('coordinator', links[2], 'SIGKILL'),
  'kill -9 of NATS': () =>
    nats
      .kill()
      .then(() => sleep(3000 * random()))
      .then(nats.restart),
  'a coordinator cut off': () => cut(pick([links[0], links[2]])),
  'a worker cut off': () => cut(pick([links[1], links[3]])),
};
const faults = {};
async function strike() {
  for (await sleep(5000); isSoaking(); await sleep(20_000 * random())) {
    const name = pick(Object.keys(FAULTS));
    faults[name] = (faults[name] ?? 0) + 1;
    await FAULTS[name]();
  }
}

/** The fields of /proc/PID/stat from the state on, or none for a process that has ended. */
function statusOf({ child }) {
  try {
    return readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  } catch {
    return [];
  }
}

/** Holds the workers to their share of a core, so that a proof meets many faults. They get a moment each second to renew leases. */
async function throttle() {
  const spent = new Map();
  for (let step = 0; isSoaking(); step++) {
    const workers = [lasting.worker, mortal.worker];
    for (const worker of workers) {
      const [user, system] = statusOf(worker).slice(11);
      if (user !== undefined) spent.set(worker, (user + system) / TICKS_PER_SECOND);
    }
    const isAhead =
      [...spent.values()].reduce((sum, seconds) => sum + seconds) >
      (Number(values.cores) * elapsedMs()) / 1000;
    for (const { child } of workers) child.kill(isAhead && step % 40 > 0 ? 'SIGSTOP' : 'SIGCONT');
    await sleep(25);
  }
  for (const { child } of [lasting.worker, mortal.worker]) child.kill('SIGCONT');
}

const samples = [];
const bounds = new Map();
let falls = 0;
async function observe() {
  for (; isSoaking(); await sleep(3000)) {
    const [coordinator, worker] = [lasting.coordinator, lasting.worker].map(
      (service) => 4096 * statusOf(service)[21],
    );
    const sample = {
      quarter: Math.floor((4 * elapsedMs()) / durationMs),
      coordinator,
      worker,
      store: 0,
      surplus: 0,
    };
    // The cache follows the number of open nodes, up to its limit.
    sample.cache = await lasting.worker.metric('keybound_worker_warm_start_bytes').catch(() => 0);
    samples.push(sample);
    const listing = await server.call('ListJobs', {}).catch(() => undefined);
    if (!listing) continue;
    const jobs = listing.jobs.map(readJob);
    sample.store = listing.storedBytes;
    // A job that is being deleted is no longer listed.
    if (jobs.some((job) => !hasEnded(job)))
      sample.surplus = jobs.reduce((rest, job) => rest - job.storedBytes, sample.store);
    for (const { id, bound } of jobs) {
      if (bound < bounds.get(id)) falls++;
      bounds.set(id, bound);
    }
  }
}

/** A command that an outage outlasts is given again. */
const insist = (...args) => remote(...args).catch(() => sleep(1000).then(() => insist(...args)));

const proofs = [];
async function prove() {
  const certificate = ['--certificate', join(scratchFolder(t), 'proof')];
  while (isSoaking()) {
    const { job } = await insist('solve', file, ...certificate, '--detach');
    const { status, objective, nodes } = await insist('jobs', 'watch', job, ...certificate);
    const endedMs = elapsedMs();
    const verdict = await keyboundJson(['verify', file, ...certificate]);
    const isVerified = verdict.verified && verdict.status === 'optimal' && verdict.objective === objective;
    proofs.push({ status, objective, nodes, endedMs, isVerified, bytes: statSync(certificate[1]).size });
    if (isSoaking()) await remote('jobs', 'delete', job).catch(() => {});
  }
}

try {
  await Promise.all([strike(), throttle(), observe(), prove()]);
} finally {
  for (const action of teardowns.reverse()) await action();
}

const peak = (figure, quarter) =>
  Math.max(...samples.filter((sample) => sample.quarter === quarter).map((sample) => sample[figure]));
const QUARTERS = [0, 1, 2, 3];
const ROWS = {
  coordinator: "the coordinator's memory",
  worker: "the worker's memory",
  cache: 'of that, warm starts',
  store: 'the store',
  surplus: 'of that, in no job',
};
console.log(
  `${minutes} minutes: ${Object.entries(faults)
    .map(([name, count]) => `${count} × ${name}`)
    .join(', ')}.\n`,
);
console.log('| peak | first quarter | second | third | last |\n|---|---|---|---|---|');
for (const [figure, name] of Object.entries(ROWS))
  console.log(`| ${name} | ${QUARTERS.map((quarter) => megabytes(peak(figure, quarter))).join(' | ')} |`);
console.log();
for (const { status, objective, nodes, endedMs, isVerified, bytes } of proofs) {
  const verdict = isVerified ? 'verifies' : 'DOES NOT VERIFY';
  console.log(
    `After ${(endedMs / 60_000).toFixed(1)} minutes: ${status} at ${objective} in ${nodes} nodes. Its certificate of ${megabytes(bytes)} ${verdict}.`,
  );
}
const checks = {
  'flat memory': ['coordinator', 'worker'].every(
    (figure) => peak(figure, 3) <= MOST_GROWTH * peak(figure, 1),
  ),
  'a bounded store': QUARTERS.every((quarter) => peak('surplus', quarter) <= MOST_SURPLUS_BYTES),
  'no bound fell': falls === 0,
  'every certificate verifies': proofs.every(({ isVerified }) => isVerified),
};
console.log(
  `\n${Object.entries(checks)
    .map(([name, isMet]) => `${name}: ${isMet ? 'yes' : 'NO'}`)
    .join('; ')}.`,
);
process.exitCode = Object.values(checks).every(Boolean) ? 0 : 1;
