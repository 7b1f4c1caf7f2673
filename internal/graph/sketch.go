package graph

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"

	"striate/internal/bitset"
)

// sketchFrom is the number of rows from which a column gets a sketch.
const sketchFrom = 1 << 12

// A sketch puts each row of a column in one of 256 ordered buckets of about equal size, and stores the buckets'
// numbers bit by bit. A range is then tested on 64 rows at once, and only rows in a bucket that it cuts are read.
type sketch struct {
	starts []uint64    // the least code of each bucket; the first is zero
	planes [][8]uint64 // for each 64 rows, bit 0 of their buckets, then bit 1...
}

const buckets = 256

func newSketch(c *Column) sketch {
	s := sketch{starts: bucketStarts(c), planes: allocate[[8]uint64]((c.rows + 63) / 64)}
	finder := newBucketFinder(s.starts)
	eachChunk(c.rows, func(lo, hi int) {
		for ; lo < hi; lo += 64 {
			var numbers [64]byte
			for i := range min(64, hi-lo) {
				numbers[i] = finder.find(c.codes.at(uint32(lo + i)))
			}
			s.planes[lo/64] = transpose(&numbers)
		}
	})
	return s
}

// bucketStarts cuts a sample into equal parts. A code that fills a part gets a bucket to itself, which is never cut.
func bucketStarts(c *Column) []uint64 {
	var starts []uint64
	if c.greatest < buckets {
		for code := range c.greatest + 1 {
			starts = append(starts, code)
		}
		return starts
	}
	var sample []uint64
	for i := range uint64(min(c.rows/4, 32*buckets)) {
		if row, _ := bits.Mul64(i*0x9e3779b97f4a7c15, uint64(c.rows)); !c.IsNull(uint32(row)) {
			sample = append(sample, c.codes.at(uint32(row)))
		}
	}
	slices.Sort(sample)
	starts = []uint64{0}
	for i := 1; i < buckets && len(sample) > 0; i++ {
		code, last := sample[i*len(sample)/buckets], starts[len(starts)-1]
		if code > last {
			starts = append(starts, code)
		} else if code == last && code < c.greatest {
			starts = append(starts, code+1)
		}
	}
	return starts
}

// A bucketFinder guesses a code's bucket from its leading bits, as a float would hold them, and walks up from there.
type bucketFinder struct {
	starts  []uint64
	guesses []byte
}

const guessBits = 10

func guessKey(code uint64) int {
	dropped := max(bits.Len64(code)-guessBits-1, 0)
	return dropped<<guessBits + int(code>>(dropped&63))
}

func newBucketFinder(starts []uint64) bucketFinder {
	f := bucketFinder{starts, make([]byte, guessKey(^uint64(0))+2)}
	for bucket, start := range starts {
		key := guessKey(start)
		if start > 0 && guessKey(start-1) == key {
			key++
		}
		f.guesses[key] = byte(bucket)
	}
	for key := 1; key < len(f.guesses); key++ {
		f.guesses[key] = max(f.guesses[key], f.guesses[key-1])
	}
	return f
}

func (f *bucketFinder) find(code uint64) byte {
	bucket := int(f.guesses[guessKey(code)])
	for bucket+1 < len(f.starts) && f.starts[bucket+1] <= code {
		bucket++
	}
	return byte(bucket)
}

func transpose(numbers *[64]byte) (planes [8]uint64) {
	for i := range 8 {
		eight := binary.LittleEndian.Uint64(numbers[i*8:])
		for bit := range planes {
			planes[bit] |= (eight >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56 << (i * 8)
		}
	}
	return planes
}

// selector selects the codes from first to last: those from first up, less those from last+1 up.
func (s *sketch) selector(c *Column, first, last uint64) selector {
	return func(word int, words []uint64) {
		s.from(c, first, word, words)
		if last < c.greatest {
			var above [chunkWords]uint64
			s.from(c, last+1, word, above[:len(words)])
			for i := range words {
				words[i] &^= above[i]
			}
		}
	}
}

// from sets words to the rows whose code is at least the given one.
func (s *sketch) from(c *Column, code uint64, word int, words []uint64) {
	if code == 0 {
		for i := range words {
			words[i] = ^uint64(0)
		}
		return
	}
	bucket := sort.Search(len(s.starts), func(i int) bool { return s.starts[i] > code }) - 1
	var equal [chunkWords]uint64
	compare(s.planes[word:word+len(words)], byte(bucket), words, equal[:])
	if s.starts[bucket] == code {
		for i := range words {
			words[i] |= equal[i]
		}
		return
	}
	c.settle(word, equal[:len(words)], code, words)
}

// compare finds the rows whose bucket is above the given one, and those in it.
func compare(planes [][8]uint64, bucket byte, above, equal []uint64) {
	var flip [8]uint64 // all ones where the bucket's bit is zero
	for bit := range flip {
		flip[bit] = uint64(bucket>>bit&1) - 1
	}
	above, equal = above[:len(planes)], equal[:len(planes)]
	for i := range planes {
		p := &planes[i]
		gt, eq := p[7]&flip[7], p[7]^flip[7]
		gt, eq = gt|eq&p[6]&flip[6], eq&(p[6]^flip[6])
		gt, eq = gt|eq&p[5]&flip[5], eq&(p[5]^flip[5])
		gt, eq = gt|eq&p[4]&flip[4], eq&(p[4]^flip[4])
		gt, eq = gt|eq&p[3]&flip[3], eq&(p[3]^flip[3])
		gt, eq = gt|eq&p[2]&flip[2], eq&(p[2]^flip[2])
		gt, eq = gt|eq&p[1]&flip[1], eq&(p[1]^flip[1])
		above[i], equal[i] = gt|eq&p[0]&flip[0], eq&(p[0]^flip[0])
	}
}

// settle adds to words the unsure rows whose code is at least the given one.
// It lists them first, so that no branch waits on a read from the column and many reads are in flight at once.
func (c *Column) settle(word int, unsure []uint64, code uint64, words []uint64) {
	unsure[len(unsure)-1] &= c.rowsOf(word + len(unsure) - 1)
	if c.present != nil {
		bitset.Set(unsure).And(c.present[word:])
	}
	var busy [chunkWords]uint16
	n := 0
	for i, w := range unsure {
		busy[n%chunkWords] = uint16(i)
		n += int((w | -w) >> 63)
	}
	for n > 0 { // each round settles one row of every word that has any left
		left := 0
		for _, i := range busy[:n] {
			w := unsure[i]
			_, below := bits.Sub64(c.codes.at(uint32((word+int(i))*64+bits.TrailingZeros64(w))), code, 0)
			words[i] |= w & -w & (below - 1)
			w &= w - 1
			unsure[i], busy[left%chunkWords] = w, i
			left += int((w | -w) >> 63)
		}
		n = left
	}
}
