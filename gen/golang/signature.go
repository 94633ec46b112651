package golang

import (
	"fmt"
	"strings"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

func goSignature(k *formula.Kernel) string {
	return fmt.Sprintf("(%s) (%s)", text.List(text.Vectors(k, "", "[]"), text.Typed(k.Scalars, k.Elem.Name)), text.Typed(k.Results, k.Elem.Name))
}

func ifStreamed(k *formula.Kernel, text string) string {
	if k.Streamed == nil {
		return ""
	}
	return text
}

func args(k *formula.Kernel) string {
	return text.List(text.Each("{name}", k.Vectors), text.Each("{name}", k.Scalars))
}

// assign is the left side of a call that sets the kernel's results.
func assign(k *formula.Kernel) string {
	if len(k.Results) == 0 {
		return ""
	}
	return text.Each("{name}", k.Results) + " ="
}

func unexported(name string) string { return strings.ToLower(name[:1]) + name[1:] }
