name: test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      # Windows would give the cases other line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup update stable
      # With the variable set, a test fails where it would skip its second opinion.
      - if: runner.os == 'Linux'
        run: . .ci/install && tools_for_tests && echo NEEDS_EVERY_TOOL=1 >>"$GITHUB_ENV"
      - run: cargo test --locked --all-features
