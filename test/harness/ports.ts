import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** Whether both UDP and TCP can have this port. */
export async function isFree(port, address = '127.0.0.1') {
  const sockets = [createSocket('udp4').bind(port, address), createServer().listen(port, address)];
  const results = await Promise.allSettled(sockets.map((socket) => once(socket, 'listening')));
  await Promise.all(sockets.map((socket) => new Promise((resolve) => socket.close(resolve))));
  return results.every(({ status }) => status === 'fulfilled');
}

/** A port to fix, below the range from which the system hands ports out. */
export async function freePort() {
  for (;;) {
    const port = 20000 + 10 * Math.floor(Math.random() * 1000);
    if (await isFree(port)) return port;
  }
}

/** The option `network` for a device in a test, which must not take a device's usual ports. */
export async function deviceNetwork() {
  return { family: 4, port: await freePort(), protectedPort: 0 };
}
