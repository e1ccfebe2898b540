import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts the `burstline` command on a free port, and waits until it says where it serves. */
export async function startCommand([program, ...args]: string[], options: { cwd?: string; env?: object } = {}) {
  const child = spawn(program, [...args, '--port', '0'], { ...options, env: { ...process.env, ...options.env } });
  const exited = once(child, 'close');
  let output = '';
  const address = await new Promise<string>((resolve, reject) => {
    const read = (text: Buffer) => {
      output += text;
      const [, url] = /^Burstline preview: (\S+)\n/m.exec(output) ?? [];
      return url && resolve(url);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`The command ended: ${output}`)), reject);
  });
  return { address, output, stop: () => child.kill() && exited };
}
