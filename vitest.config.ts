import { defineConfig } from 'vitest/config';

const common = { setupFiles: 'test/support/seed-properties.ts', testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...common,
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**', 'test/soak/**', 'test/peers/**'],
          // Loading the source anew for each file would take longer than the tests.
          isolate: false,
        },
      },
      { test: { ...common, name: 'soak', include: ['test/soak/**/*.test.ts'] } },
      {
        test: {
          ...common,
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          globalSetup: 'test/support/build-program.ts',
        },
      },
    ],
  },
});
