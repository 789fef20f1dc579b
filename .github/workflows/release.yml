# UNTESTED: this workflow has never run.
# For a tag such as v0.2.0, it publishes the playground, the extensions and native binaries as a release, and puts the
# playground on GitHub Pages, which must be set to deploy from Actions and to accept tags.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  universal:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: editors/dist
      - uses: actions/upload-artifact@v4
        with:
          name: release-universal
          path: dist/
      - run: mkdir site && cp dist/while-analyzer.html site/index.html && cp dist/while-analyzer.vsix site/
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  native:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-22.04, name: linux-x64 }
          - { runner: ubuntu-22.04-arm, name: linux-arm64 }
          - { runner: macos-latest, name: darwin-arm64 }
          - { runner: windows-latest, name: win32-x64 }
    runs-on: ${{ matrix.runner }}
    env:
      NAME: while-analyzer-${{ matrix.name }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm --prefix editors/vscode run package
      - run: |
          mkdir dist
          cp editors/vscode/while-analyzer.vsix "dist/$NAME.vsix"
          cd editors/vscode/dist
          tar -czf "../../../dist/$NAME.tar.gz" while-analyzer* third-party-licences.txt
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.name }}
          path: dist/

  release:
    needs: [universal, native]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: release-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

  pages:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/deploy-pages@v4
