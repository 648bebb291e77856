# For a tag such as v0.2.0, makes a draft release with all that a course installs.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  programs:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, target: x86_64-unknown-linux-musl, wheel: manylinux_2_17_x86_64.musllinux_1_2_x86_64 }
          - { system: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, wheel: manylinux_2_17_aarch64.musllinux_1_2_aarch64 }
          - { system: macos-15, target: x86_64-apple-darwin, wheel: macosx_10_12_x86_64 }
          - { system: macos-15, target: aarch64-apple-darwin, wheel: macosx_11_0_arm64 }
          - { system: windows-2025, target: x86_64-pc-windows-msvc, wheel: win_amd64 }
          - { system: windows-11-arm, target: aarch64-pc-windows-msvc, wheel: win_arm64 }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    env:
      CARGO_BUILD_TARGET: ${{ matrix.target }}
      WHEEL_PLATFORM: ${{ matrix.wheel }}
      # The programs carry their C library, so they run on a laptop that has nothing installed.
      RUSTFLAGS: ${{ contains(matrix.target, 'apple') && ' ' || '-C target-feature=+crt-static' }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: ${{ matrix.target }}
      - name: Build the wheel
        run: |
          python -m pip install wheel
          python -m pip wheel . --no-deps --wheel-dir dist
          python -m wheel tags --remove --platform-tag "$WHEEL_PLATFORM" dist/*.whl
      - name: Put the same programs in an archive
        run: |
          name=septet-$GITHUB_REF_NAME-$CARGO_BUILD_TARGET
          python -m zipfile --extract dist/*.whl unpacked
          mv unpacked/*.data/scripts "$name"
          chmod +x "$name"/*
          cp -R README.md LICENSE docs testprogs "$name"
          "$name/driver" "$name/testprogs/triangle/queens.tri"
          case $RUNNER_OS in
            Windows) python -m zipfile --create "dist/$name.zip" "$name" ;;
            *) tar -czf "dist/$name.tar.gz" "$name" ;;
          esac
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/*

  browser-and-editor:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: driver/tools/playground/build
      - run: driver/tools/editor/vscode/build
      - uses: actions/upload-artifact@v4
        with:
          name: browser-and-editor
          path: |
            target/playground.html
            target/*.vsix

  release:
    needs: [programs, browser-and-editor]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: files
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" files/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
