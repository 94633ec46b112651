package gonumblas_test

import (
	"reflect"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/blas/testblas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

var (
	ours   gonumblas.Implementation
	theirs gonum.Implementation
)

func TestGonumSuite(t *testing.T) {
	gonumblas.TakeSmall(t) // most of its cases are tiny
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		testblas.DasumTest(t, ours)
		testblas.DaxpyTest(t, ours)
		testblas.DcopyTest(t, ours)
		testblas.DdotTest(t, ours)
		testblas.Dnrm2Test(t, ours)
		testblas.DrotTest(t, ours)
		testblas.DrotgTest(t, ours, false)
		testblas.DrotmTest(t, ours)
		testblas.DrotmgTest(t, ours)
		testblas.DscalTest(t, ours)
		testblas.DswapTest(t, ours)
		testblas.IdamaxTest(t, ours)

		testblas.DgbmvTest(t, ours)
		testblas.DgemvTest(t, ours)
		testblas.DgerTest(t, ours)
		testblas.DsbmvTest(t, ours)
		testblas.DspmvTest(t, ours)
		testblas.DsprTest(t, ours)
		testblas.Dspr2Test(t, ours)
		testblas.DsymvTest(t, ours)
		testblas.DsyrTest(t, ours)
		testblas.Dsyr2Test(t, ours)
		testblas.DtbmvTest(t, ours)
		testblas.DtbsvTest(t, ours)
		testblas.DtpmvTest(t, ours)
		testblas.DtpsvTest(t, ours)
		testblas.DtrmvTest(t, ours)
		testblas.DtrsvTest(t, ours)
		testblas.DtxmvTest(t, ours)

		testblas.TestDgemm(t, ours)
		testblas.DsymmTest(t, ours)
		testblas.DsyrkTest(t, ours)
		testblas.Dsyr2kTest(t, ours)
		testblas.DtrmmTest(t, ours)
		testblas.DtrsmTest(t, ours)
	})
}

func TestOnlyRealMethods(t *testing.T) {
	if got, want := reflect.TypeOf(ours).NumMethod(), reflect.TypeFor[blas.Float64]().NumMethod()+reflect.TypeFor[blas.Float32]().NumMethod(); got != want {
		t.Errorf("%d methods, want %d", got, want)
	}
}
