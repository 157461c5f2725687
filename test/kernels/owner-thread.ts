// Takes steps for ever, with help, and posts its kernel's memory.
import { parentPort } from 'node:worker_threads';
import { Dnn } from '../../solver/qap/bounds/dnn.js';
import { openToHelp, ownMemory } from '../../solver/qap/bounds/kernel.js';
import { Lifted } from '../../solver/qap/bounds/lifted.js';
import { createCostModel } from '../../solver/qap/cost-model.js';
import { initialMask } from '../../solver/qap/mask.js';
import { createSubproblem } from '../../solver/qap/subproblem.js';
import { denseQap } from '../support/dense-qap.js';

const model = createCostModel(denseQap(28));
const dnn = new Dnn(new Lifted(model, createSubproblem(model, initialMask(model.qap))));
openToHelp();
parentPort.postMessage(ownMemory());
for (;;) dnn.step();
