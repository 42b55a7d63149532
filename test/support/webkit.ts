// Drives WebKitGTK through its WebDriver, on a virtual display.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';

/** The driver listens some time after it has started. */
const CONNECTION_TRIES = 300;

function findMiniBrowser() {
  const path =
    process.env.MINIBROWSER_PATH ??
    readdirSync('/usr/lib')
      .flatMap((folder) =>
        ['4.1', '4.0'].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`),
      )
      .find(existsSync);
  if (!path)
    throw new Error(
      'WebKit is missing: install webkit2gtk-driver, xvfb and xauth, or set MINIBROWSER_PATH',
    );
  return path;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Shows the page until the function that it gives is called. */
export async function openInWebKit(url) {
  const browserOptions = { binary: findMiniBrowser(), args: ['--automation'] };
  const port = await freePort();
  const driver = spawn('xvfb-run', ['--auto-servernum', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
  });
  await once(driver, 'spawn');
  // The display, the driver and the browser are one group of processes.
  const close = () => void process.kill(-driver.pid);

  async function call(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method: body ? 'POST' : 'GET',
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver: ${value.error} ${value.message}`);
    return value;
  }

  try {
    for (
      let tries = 0;
      tries < CONNECTION_TRIES && !(await call('/status').catch(() => false));
      tries++
    )
      await setTimeout(100);
    const { sessionId } = await call('/session', {
      capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': browserOptions } },
    });
    await call(`/session/${sessionId}/url`, { url });
  } catch (error) {
    close();
    throw error;
  }
  return close;
}
