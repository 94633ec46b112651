package routine

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// OfTile returns the routine of a tile. All steps count elements. With w for the
// columns of the instruction set's TileShape,
//
//	aᵢₗ = aPtr[i·aRow + l·aCol]
//	bₗⱼ = bPtr[l·bRow + (j div w)·bPanel + j mod w]
//	cᵢⱼ = cPtr[i·cRow + j]
//
// so B may be packed in panels, or lie as it is with bPanel = w.
func OfTile(t formula.Tile) Routine {
	params := fmt.Sprintf("aPtr, bPtr, cPtr *%s, m, n, k, aRow, aCol, bRow, bPanel, cRow int, alpha, beta %[1]s", t.Elem.Name)
	return Routine{Name: t.Name, Doc: t.Doc, Params: params}
}
