name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  desktop:
    name: ${{ matrix.os }}, ${{ matrix.editor }} VS Code
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        # Stable and 1.100: see scripts/editor/versions.js.
        editor: [current, oldest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Install git's German messages
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes language-pack-de
      - name: Core and in-host tests
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} node scripts/test.js core generated host --launcher desktop --editor ${{ matrix.editor }}

  journeys:
    name: Lint, journeys and package
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run test:journeys
      - run: npm run package
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: |
            *.vsix
            out/failures
