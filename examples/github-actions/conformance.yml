# Copy to .github/workflows/conformance.yml.
name: IMS conformance

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # One seed for every shard. The report names it, so that a failure can be repeated.
  IMS_SEED: ${{ github.run_id }}

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Build your UE here.
      - name: Run a shard
        run: npx vitest run --shard=${{ matrix.shard }}/${{ strategy.job-total }} --reporter=default --reporter=blob --outputFile.blob=ims-blobs/${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: blob-${{ matrix.shard }}
          path: ims-blobs
          if-no-files-found: error
          retention-days: 1

  report:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: blob-*
          path: ims-blobs
          merge-multiple: true
      - name: Merge the shards
        run: npx vitest run --merge-reports=ims-blobs --reporter=default --reporter=github-actions --reporter=junit --outputFile.junit=junit.xml
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: ims-report
          path: |
            ims-report
            junit.xml
      # A shard that died left no results, and the merge of the others could be green.
      - if: ${{ needs.shard.result != 'success' }}
        run: exit 1
