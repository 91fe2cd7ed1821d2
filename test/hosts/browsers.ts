// Browsers that can reach 127.0.0.1 and nothing else, since some hosts ask CDNs whatever their
// settings say. Every other request goes to a proxy of ours, which refuses it.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser } from '@playwright/test';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../../scripts/chromium.mjs';
import { findFirefox } from '../../scripts/firefox.mjs';

export const VIEWPORT = { width: 1200, height: 1000 };

export interface Fence {
  port: number;
  /** The addresses that were asked for. */
  refused: string[];
  close(): void;
}

export async function openFence(): Promise<Fence> {
  const refused: string[] = [];
  const refuse = ({ url = '', socket }: http.IncomingMessage) => {
    refused.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n');
  };
  const proxy = http.createServer(refuse).on('connect', refuse).listen(0, '127.0.0.1');
  proxy.on('connection', (socket) => socket.on('error', () => null));
  await once(proxy, 'listening');
  return { port: (proxy.address() as AddressInfo).port, refused, close: () => proxy.close() };
}

export function launchChromium({ port }: Fence, webgpu = true): Promise<Browser> {
  const options = launchOptions({ webgpu });
  const fenced = [
    `--proxy-server=127.0.0.1:${port}`,
    '--proxy-bypass-list=<-loopback>;127.0.0.1',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ ...options, args: [...options.args, ...fenced] });
}

/** Through Puppeteer, since Playwright drives only a Firefox that it has patched. */
export function launchFirefox({ port }: Fence, webgpu: boolean) {
  return puppeteer.launch({
    browser: 'firefox',
    defaultViewport: VIEWPORT,
    executablePath: findFirefox(),
    extraPrefsFirefox: {
      'dom.webgpu.enabled': webgpu,
      'gfx.webgpu.ignore-blocklist': webgpu,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': port,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': port,
      'network.proxy.no_proxies_on': '127.0.0.1',
      'network.proxy.allow_hijacking_localhost': true,
      'network.proxy.allow_bypass': false,
      'network.proxy.failover_direct': false,
      'network.dns.disabled': true,
      'network.trr.mode': 5,
      'network.connectivity-service.enabled': false,
      'network.captive-portal-service.enabled': false,
    },
  });
}
