import { defineConfig } from '@playwright/test';
import shared from '../../playwright.config.mjs';

export default defineConfig(shared, { testDir: '.', outputDir: '../../build/hosts-results' });
