// Packs the package and installs it in an application outside the checkout, as a user would.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function install({ provide }) {
  const app = mkdtempSync(join(tmpdir(), 'boyer-moore-app-'));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', app]);
  const tarball = join(app, readdirSync(app)[0]);
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  execFileSync('npm', ['install', '--silent', '--prefer-offline', '--no-audit', tarball], {
    cwd: app,
  });
  provide('app', app);
  provide('tarball', tarball);
  return () => rmSync(app, { recursive: true, force: true });
}
