import { node, repository, temporaryFolder } from '../support/processes.js';

export const COMMAND = repository('dist/cjs/bmsearch.js');

/** The built command, run in a folder of its own. */
export function setUp() {
  const { folder, write } = temporaryFolder();
  const bmsearch = (args, input = '', env = {}) =>
    node([COMMAND, ...args], { cwd: folder, input, env: { ...process.env, ...env } });
  return { folder, write, bmsearch };
}

export const found = (stdout) => ({ status: 0, stdout, stderr: '' });
