package vec_test

// rowTable holds the kernels for stripes of rows. It is part of table.
var rowTable []kernel

// rowChecksums are those of rowTable in TestGoldenChecksum.
var rowChecksums = checksums{fused: 0xcbf29ce484222325, unfused: 0xcbf29ce484222325}
