// These are slow to load and most runs need none of them, so each waits for its first use.
import { createRequire } from 'node:module';
import { StringDecoder } from 'node:string_decoder';
import type Chardet from 'chardet';
import type Iconv from 'iconv-lite';
import type { CodePages, Solvers } from '../platform.js';
import { asBuffer } from './bytes.js';
import { allowRelaxedSimd, optimisingAtOnce } from './engine.js';

const load = createRequire(import.meta.url);
const iconv = (): typeof Iconv => load('iconv-lite') as typeof Iconv;

export const codePages: CodePages = {
  exists: (name) => !/^(hex|base64)$/.test(name) && iconv().encodingExists(name),
  decoder(name) {
    const decoder = name === 'utf-8' ? new StringDecoder('utf8') : iconv().getDecoder(name);
    return { write: (bytes) => decoder.write(asBuffer(bytes)), end: () => decoder.end() };
  },
  guess: (sample) => (load('chardet') as typeof Chardet).analyse(sample),
};

export const solvers: Solvers = {
  allowRelaxedSimd,
  optimisingAtOnce,
  highs: (options) => (load('highs') as Solvers['highs'])(options),
  glpk: async () => (await import('glpk.js/node')).default(),
};
