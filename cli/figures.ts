export * from '../formats/figures.js';
