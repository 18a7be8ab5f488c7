import { isIP } from 'node:net';
import { addressMatcher, isLoopback } from '../../config/exposure.js';
import type { Settings } from '../../config/settings.js';
import { Refusal } from '../../Refusal.js';
import type { Step } from '../context.js';
import { isForMonitors } from '../request/monitors.js';

const signsOfProxy = [
  'x-forwarded-for',
  'x-forwarded-proto',
  'x-forwarded-host',
  'forwarded',
  'x-real-ip',
  'via',
];
const hostHeader = /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/** Settles where a request comes from, and drops the forwarding headers that cannot be believed. */
export function network({ host, hosts, proxy, publicUrl }: Settings): Step {
  const known = publicUrl === undefined ? hosts : [...hosts, new URL(publicUrl).hostname];
  const isProxy = addressMatcher(proxy.addresses);
  const takesAnyHost = !isLoopback(host) && hosts.length === 0;

  /** A page on another site can point its own name at 127.0.0.1, but cannot hide that name. */
  function checkedHost(header: string, path: string): string {
    const name = hostHeader.exec(header)?.[1]?.toLowerCase();
    if (name === undefined) throw new Refusal('bad_request', 'The Host header is not a host name.');
    if (takesAnyHost || isLoopback(name) || known.includes(name)) return name;
    // A monitor asks each server by its address, which no such page can have for its name.
    if (isForMonitors(path) && isIP(name.replace(/^\[|\]$/g, ''))) return name;
    throw new Refusal(
      'forbidden',
      `The wiki does not answer to the name ${name}. If it should, add that to the setting hosts.`,
    );
  }

  return (ctx, next) => {
    const { headers, socket, httpVersion } = ctx.req;
    const peer = socket.remoteAddress ?? '';
    const isFromProxy = proxy.addresses.length > 0 && isProxy(peer);
    // Left to itself, nginx adds no header, but speaks HTTP/1.0.
    const isRelayed =
      isFromProxy || httpVersion === '1.0' || signsOfProxy.some((name) => name in headers);
    if (isRelayed && !isFromProxy) {
      delete headers['x-forwarded-for'];
      // The scheme and host only shape the sender's own answer, so a proxy on this machine need not be listed.
      if (!isLoopback(peer)) {
        delete headers['x-forwarded-proto'];
        delete headers['x-forwarded-host'];
      }
    }
    const name = checkedHost(headers.host ?? 'localhost', ctx.path);
    if (isRelayed && ctx.host !== '') checkedHost(ctx.host, ctx.path);
    // Left to itself, Apache does not say that it spoke TLS.
    if (isRelayed && publicUrl && `${publicUrl}/`.startsWith(`https://${ctx.host}/`)) {
      headers['x-forwarded-proto'] ??= 'https';
    }
    ctx.state.isFromProxy = isFromProxy;
    ctx.state.isLocal = !isRelayed && isLoopback(peer) && isLoopback(name);
    return next();
  };
}
