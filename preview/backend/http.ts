import { messageOf } from '../model';
import { QueryError } from './types';

/** Posts a form and reads JSON back, whatever the status. A user and password in the address become basic auth. */
export async function postForm<T>(base: string, path: string, form: Record<string, string>, signal: AbortSignal) {
  const url = new URL(base.replace(/\/*$/, path));
  const login = url.username && decodeURIComponent(`${url.username}:${url.password}`);
  const headers = login ? { Authorization: `Basic ${Buffer.from(login).toString('base64')}` } : undefined;
  url.username = url.password = '';

  const unreachable = (error: Error): never => {
    throw new QueryError(`Post "${url}": ${messageOf(error.cause ?? error)}`, 502);
  };
  const response = await fetch(url, { method: 'POST', headers, body: new URLSearchParams(form), signal }).catch(
    unreachable
  );
  const text = await response.text().catch(unreachable);
  try {
    return { status: response.status, body: JSON.parse(text) as T };
  } catch {
    throw new QueryError(
      `unexpected response with status ${response.status}: ${text.slice(0, 200)}`,
      response.ok ? 502 : response.status
    );
  }
}
