import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { cleanEnv } from '../harness/project.ts';

/** Empty once the process has gone. */
export function proc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

function threadsOf(pid) {
  try {
    return readdirSync(`/proc/${pid}/task`).map((thread) => `${pid}/task/${thread}`);
  } catch {
    return [];
  }
}

export function descendants(pid) {
  const children = threadsOf(pid).flatMap((thread) => proc(`${thread}/children`).split(' ').filter(Boolean));
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/** A process is shown as a zombie before its last thread has ended and let go of its sockets. */
export const isAlive = (pid) => threadsOf(pid).some((thread) => /^State:\s+[^Z\s]/m.test(proc(`${thread}/status`)));

/** Starts a command, and resolves once it has printed `text`. `exited` gives its exit code or its signal. */
export async function startUntil(text, [command, ...args], { cwd, env } = {}) {
  const child = spawn(command, args, { cwd, env: cleanEnv(env) });
  const exited = once(child, 'exit').then(([code, signal]) => code ?? signal);
  onTestFinished(() => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain(text);
  return { child, exited };
}
