name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        command: [npm test, 'npm run test:release']
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: ${{ matrix.command }}
      - uses: actions/upload-artifact@v4
        if: matrix.command == 'npm run test:release'
        with:
          name: vsix
          path: '*.vsix'
          compression-level: 0
