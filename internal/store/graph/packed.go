package graph

import (
	"encoding/binary"
	"math/bits"
)

// packed holds numbers in as few whole bytes each as the greatest needs.
type packed struct {
	data  []byte // with eight spare bytes, so that any number is one load
	width uint64
	mask  uint64
}

func newPacked(rows int, greatest uint64) packed {
	p := packedFor(greatest)
	p.data = allocate[byte](p.size(rows))
	return p
}

func packedFor(greatest uint64) packed {
	width := uint64(bits.Len64(greatest)+7) / 8
	return packed{width: width, mask: 1<<(8*width) - 1}
}

func (p *packed) size(rows int) int { return rows*int(p.width) + 8 }

func (p *packed) at(row uint32) uint64 {
	return binary.LittleEndian.Uint64(p.data[uint64(row)*p.width:]) & p.mask
}

// put writes numbers from a row on. It touches no other row, so that goroutines may fill neighbouring ones.
func (p *packed) put(row int, numbers []int64) {
	width := int(p.width)
	out := p.data[row*width : (row+len(numbers))*width]
	for _, n := range numbers {
		if len(out) >= 8 {
			binary.LittleEndian.PutUint64(out, uint64(n))
		} else {
			for i := range width {
				out[i] = byte(n >> (8 * i))
			}
		}
		out = out[width:]
	}
}

// gather returns the numbers at the given rows.
func (p *packed) gather(order []uint32) packed {
	out := newPacked(len(order), p.mask)
	eachChunk(len(order), func(lo, hi int) {
		var numbers [512]int64
		for ; lo < hi; lo += len(numbers) {
			rows := order[lo:min(lo+len(numbers), hi)]
			for i, row := range rows {
				numbers[i] = int64(p.at(row))
			}
			out.put(lo, numbers[:len(rows)])
		}
	})
	return out
}
