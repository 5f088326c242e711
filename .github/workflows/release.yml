name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: .ci/dist all
      - run: tests/handouts/run all
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: target/dist
