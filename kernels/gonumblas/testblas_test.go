package gonumblas_test

import (
	"reflect"
	"testing"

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

func TestGonumSuiteComplex(t *testing.T) {
	if testing.Short() {
		t.Skip("the complex routines are gonum's own")
	}
	testblas.DzasumTest(t, ours)
	testblas.Dznrm2Test(t, ours)
	testblas.IzamaxTest(t, ours)
	testblas.ZaxpyTest(t, ours)
	testblas.ZcopyTest(t, ours)
	testblas.ZdotcTest(t, ours)
	testblas.ZdotuTest(t, ours)
	testblas.ZdscalTest(t, ours)
	testblas.ZscalTest(t, ours)
	testblas.ZswapTest(t, ours)

	testblas.ZgbmvTest(t, ours)
	testblas.ZgemvTest(t, ours)
	testblas.ZgercTest(t, ours)
	testblas.ZgeruTest(t, ours)
	testblas.ZhbmvTest(t, ours)
	testblas.ZhemvTest(t, ours)
	testblas.ZherTest(t, ours)
	testblas.Zher2Test(t, ours)
	testblas.ZhpmvTest(t, ours)
	testblas.ZhprTest(t, ours)
	testblas.Zhpr2Test(t, ours)
	testblas.ZtbmvTest(t, ours)
	testblas.ZtbsvTest(t, ours)
	testblas.ZtpmvTest(t, ours)
	testblas.ZtpsvTest(t, ours)
	testblas.ZtrmvTest(t, ours)
	testblas.ZtrsvTest(t, ours)

	testblas.ZgemmTest(t, ours)
	testblas.ZhemmTest(t, ours)
	testblas.ZherkTest(t, ours)
	testblas.Zher2kTest(t, ours)
	testblas.ZsymmTest(t, ours)
	testblas.ZsyrkTest(t, ours)
	testblas.Zsyr2kTest(t, ours)
	testblas.ZtrmmTest(t, ours)
	testblas.ZtrsmTest(t, ours)
}

func TestHasTheMethodsOfGonum(t *testing.T) {
	got, want := reflect.ValueOf(ours), reflect.ValueOf(theirs)
	if got.NumMethod() != want.NumMethod() {
		t.Errorf("%d methods, want %d", got.NumMethod(), want.NumMethod())
	}
	for i := range want.NumMethod() {
		name := want.Type().Method(i).Name
		if method := got.MethodByName(name); !method.IsValid() || method.Type() != want.Method(i).Type() {
			t.Errorf("%s is missing, or has another signature", name)
		}
	}
}
