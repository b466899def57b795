name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# GitHub sets CI, so a missing tool fails its tests.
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
      - name: Install Git LFS and git's German messages
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes git-lfs language-pack-de
      - name: Core and in-host tests
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} node scripts/test.js core actions generated host --launcher desktop --editor ${{ matrix.editor }}

  git:
    name: git ${{ matrix.git }}, ${{ matrix.refs }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { git: v2.30.9, refs: files }
          - { git: newest, refs: files }
          - { git: newest, refs: reftable }
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Build git
        env:
          TAG: ${{ matrix.git }}
        run: |
          sudo apt-get update && sudo apt-get install --yes gettext libcurl4-openssl-dev libexpat1-dev git-lfs language-pack-de
          source=https://github.com/git/git
          if [ "$TAG" = newest ]; then
            TAG=$(git ls-remote --tags --refs --sort=-v:refname "$source" 'v*' | grep -v -e -rc | sed -n '1s#.*/##p')
          fi
          git clone --depth=1 --branch="$TAG" "$source" "$RUNNER_TEMP/source"
          make -C "$RUNNER_TEMP/source" -j4 prefix="$RUNNER_TEMP/git" NO_TCLTK=1 install
          # Git before 2.32 does not read the tests' own global config.
          git config --global protocol.file.allow always
          echo "$RUNNER_TEMP/git/bin" >> "$GITHUB_PATH"
      - run: node scripts/test.js core actions generated
        env:
          GIT_DEFAULT_REF_FORMAT: ${{ matrix.refs }}

  everyday:
    name: npm test, Node ${{ matrix.node }}, npm ${{ matrix.npm }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { node: 20, npm: 10 }
          - { node: 24, npm: 12 }
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm install --global npm@${{ matrix.npm }}
      - run: sudo apt-get update && sudo apt-get install --yes git-lfs language-pack-de
      - run: npm test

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
