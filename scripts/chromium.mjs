// Finds a Chromium for the tests, and gives the flags that get WebGPU from it with no GPU.
import { findProgram } from './project.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const ELSEWHERE = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

// Without the two Vulkan flags there is an adapter, but the first canvas frame kills its device.
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  // The CPU draws a page's text and boxes much faster than SwiftShader does.
  '--disable-gpu-rasterization',
];

export function findChromium() {
  return process.env.MANTIS_DIFF_CHROMIUM ?? findProgram(NAMES, ELSEWHERE);
}

/** Playwright's launch options. */
export function launchOptions({ webgpu = true } = {}) {
  return {
    executablePath: findChromium(),
    args: [...QUIET, ...(webgpu ? SOFTWARE_WEBGPU : ['--disable-gpu'])],
    // Chromium refuses to start as root with its sandbox on.
    chromiumSandbox: process.getuid?.() !== 0,
  };
}
