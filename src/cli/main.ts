#!/usr/bin/env node
import { run } from './run.js';

run(process.argv.slice(2)).then((status: number): void => {
  process.exitCode = status;
});
