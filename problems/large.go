package problems

// Every third problem goes to the suite "large-heldout", so add new ones at the end.
var large = []synthetic{
	{"logistic-regression", logisticFeatures, logisticRegression},
	{"low-rank", (lowRankRows + lowRankColumns) * lowRankRank, lowRank},
	{"poisson-regression", poissonFeatures, poissonRegression},
	{"minimal-surface", surfaceSide * surfaceSide, minimalSurface},
	{"softmax-regression", softmaxClasses * softmaxFeatures, softmaxRegression},
	{"tensor-factorisation", (tensorRows + tensorColumns + tensorLayers) * tensorRank, tensorFactorisation},
	{"robust-regression", robustFeatures, robustRegression},
	{"thomson", 3 * thomsonCharges, thomson},
	{"distance-geometry", 3 * distancePoints, distanceGeometry},
	{"matrix-completion", (completionRows + completionColumns) * completionRank, matrixCompletion},
	{"sparse-logistic", sparseLogisticFeatures, sparseLogistic},
	{"spring-net", 3 * netSide * netSide, springNet},
}
