package vec_test

import (
	"encoding/binary"
	"hash/fnv"
	"hash/maphash"
	"math"
	"slices"
	"testing"
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// Each vector takes each offset from a cache line. The margins around it must survive.
func TestSameBitsAtEveryOffset(t *testing.T) {
	eachKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k kernel) {
		for _, n := range lengths() {
			in := k.random(n)
			want := k.outcome(vec.Go, in)
			slabs, margin := vec.Alloc(len(in), n+16), vectest.Random(0, n+16)
			for shift := range 8 {
				v, offset := make(vectors, len(in)), func(j int) int { return (shift + j*n) % 8 }
				for j := range v {
					copy(slabs[j], margin)
					v[j] = slabs[j][offset(j):][:n]
					copy(v[j], in[j])
				}
				if diff := (outcome{k.run(b, v), v}).diff(want); diff != "" {
					t.Fatalf("n = %d, shift %d: %s", n, shift, diff)
				}
				for j, slab := range slabs {
					if lo, hi := offset(j), offset(j)+n; !slices.Equal(slab[:lo], margin[:lo]) || !slices.Equal(slab[hi:], margin[hi:]) {
						t.Fatalf("n = %d, shift %d: wrote outside vector %d", n, shift, j)
					}
				}
			}
		}
	})
}

func TestSameBitsAtEveryLength(t *testing.T) {
	const longest = 2*vec.Block + widest
	step := quick(1021, 1)
	seed := maphash.MakeSeed()
	// digests hashes the outcome at each length, with the offsets in rotation.
	digests := func(k kernel, b vec.Backend) (all []uint64) {
		in, v := k.random(longest), k.random(0)
		var outputs []int
		for j := range in {
			if k.writes(j) {
				outputs = append(outputs, j)
			}
		}
		slabs := vectors(vec.Alloc(len(in), longest+8))
		for j := range slabs {
			copy(slabs[j], in[j])
		}
		for n := 0; n <= longest; n += step {
			for j := range v {
				v[j] = slabs[j][(n/widest+j)%8:][:n]
			}
			for _, j := range outputs {
				copy(v[j], in[j])
			}
			digest := maphash.Comparable(seed, k.run(b, v))
			for _, j := range outputs {
				digest = 31*digest + maphash.Bytes(seed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(v[j]))), 8*n))
			}
			all = append(all, digest)
		}
		return all
	}
	want := map[string][]uint64{}
	vectest.Each(t, vectest.SIMD, func(t *testing.T, b vec.Backend) {
		for _, k := range table {
			if !slices.Contains([]string{"Measure", "Advance", "Step", "Dot", "Axpy"}, k.name) {
				continue
			}
			if want[k.name] == nil {
				want[k.name] = digests(k, vec.Go)
			}
			for i, got := range digests(k, b) {
				if got != want[k.name][i] {
					t.Fatalf("%s differs from the Go backend at n = %d", k.name, i*step)
				}
			}
		}
	})
}

func TestSameBitsWithSpecialValues(t *testing.T) {
	eachKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k kernel) {
		k.eachSpecial(quick(15, 2*widest-1), func(where string, v vectors) {
			if diff := k.outcome(b, v).diff(k.outcome(vec.Go, v)); diff != "" {
				t.Fatalf("%s: %s", where, diff)
			}
		})
	})
}

// Products that underflow leave −0 in a lane, which adding an empty lane would turn into +0.
func TestSameSignOfZero(t *testing.T) {
	eachKernel(t, vectest.SIMD, func(t *testing.T, b vec.Backend, k kernel) {
		for n := range 2 * widest {
			v := k.random(n)
			for j := range v {
				v[j] = slices.Repeat([]float64{math.Copysign(1e-200, float64(j%2)-0.5)}, n)
			}
			if diff := k.outcome(b, v).diff(k.outcome(vec.Go, v)); diff != "" {
				t.Fatalf("n = %d: %s", n, diff)
			}
		}
	})
}

// checksums are those of Unfused, and of every other backend.
type checksums struct{ fused, unfused uint64 }

func (c checksums) check(t *testing.T, b vec.Backend, name string, outcomes []outcome) {
	hash := fnv.New64a()
	for _, got := range outcomes {
		var bytes []byte
		for _, x := range slices.Concat(append(got.vectors, got.results[:])...) {
			bytes = binary.LittleEndian.AppendUint64(bytes, vectest.Bits(x))
		}
		hash.Write(bytes)
	}
	want := c.fused
	if b == vec.Unfused {
		want = c.unfused
	}
	if got := hash.Sum64(); got != want {
		t.Errorf("checksum of %s is %#x, want %#x", name, got, want)
	}
}

// The checksums tie architectures together. They change with the tables, a
// kernel's lanes or Block, and must then be the same everywhere again.
func TestGoldenChecksum(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
		outcomes := func(table []kernel) (all []outcome) {
			for _, k := range table {
				for _, n := range []int{1, 6, 31, 255, 20001} {
					all = append(all, k.outcome(b, k.random(n)))
				}
			}
			return all
		}
		all := outcomes(solverTable)
		for _, k := range matrixTable {
			for _, s := range []shape{{15, 63, 64}, {15, 2100, 2100}} {
				all = append(all, k.outcome(b, s, s.random()))
			}
		}
		checksums{fused: 0x2bf28f032bf373c1, unfused: 0x3544bd6fa79e0fe5}.check(t, b, "solverTable and matrixTable", all)
		checksums{fused: 0x4cb02b0c65fcebd6, unfused: 0xf1fe2da85ddfd3f7}.check(t, b, "elementwiseTable", wholeRange(b))
		rowChecksums.check(t, b, "rowTable", outcomes(rowTable))
	})
}

func FuzzKernels(f *testing.F) {
	var specials []byte
	for _, x := range slices.Concat(vectest.Specials, []float64{math.MaxFloat64, 1e-200, -1e-200, 1, 0}) {
		specials = binary.LittleEndian.AppendUint64(specials, math.Float64bits(x))
	}
	for row := range table {
		f.Add(uint8(row), uint16(2*widest-1), uint8(row), first, second, []byte("ordinary numbers, of very different sizes"))
		f.Add(uint8(row), uint16(vec.Block+3), uint8(1), 0.0, math.Inf(1), specials)
		f.Add(uint8(row), uint16(21), uint8(0), math.NaN(), 1e-310, specials[24:])
	}
	f.Fuzz(func(t *testing.T, row uint8, length uint16, offset uint8, a, b float64, data []byte) {
		k, n, skip := table[int(row)%len(table)], int(length)%(3*vec.Block), int(offset%8)
		in := k.random(skip + n)
		for i := 0; n > 0 && 8*i+8 <= len(data); i++ { // scatters the data over random vectors
			in[i%len(in)][skip+(i/len(in)*(1+int(offset)))%n] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		}
		if slices.ContainsFunc(append(slices.Concat(in...), a, b*b), func(x float64) bool { return !k.takes(x) }) {
			t.Skip("outside the kernel's domain")
		}
		run := func(backend vec.Backend) outcome {
			v := in.clone()
			for j := range v {
				v[j] = v[j][skip:]
			}
			return outcome{k.call(vec.NewTeam(backend, 1, n), v, a, b), v}
		}
		want := run(vec.Go)
		for _, backend := range vectest.SIMD {
			if backend.Missing() != "" {
				continue
			}
			if diff := run(backend).diff(want); diff != "" {
				t.Errorf("%s on %v, n = %d: %s", k.name, backend, n, diff)
			}
		}
	})
}

// Non-temporal stores need a long, aligned output. An unaligned one must not fault.
func TestStreamedOutputs(t *testing.T) {
	defer func(from int) { vec.StreamFrom = from }(vec.StreamFrom)
	vec.StreamFrom = vec.Block
	const n = 2*vec.Block + widest - 1
	eachKernel(t, []vec.Backend{vec.AVX2, vec.AVX512}, func(t *testing.T, b vec.Backend, k kernel) {
		in := k.random(n)
		want := k.outcome(vec.Go, in)
		for offset := range 8 {
			v := vec.Alloc(len(in), offset+n)
			for i := range v {
				v[i] = v[i][offset:]
				copy(v[i], in[i])
			}
			if diff := (outcome{k.run(b, v), v}).diff(want); diff != "" {
				t.Errorf("offset %d: %s", offset, diff)
			}
		}
	})
}
