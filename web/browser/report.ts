import type { Convergence } from '../components/convergence.js';
import { Charts } from './charts.js';

const stored = document.querySelector('main')?.dataset.convergence;
if (stored) new Charts().show(JSON.parse(stored) as Convergence);
