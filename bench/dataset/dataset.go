// Package dataset generates the benchmark's graphs, as CSV files and as snapshots.
package dataset

import (
	"bufio"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"

	"striate/internal/files/atomicfile"
	"striate/internal/store/graph"
)

// Dataset is one generated graph. Every entity's id is its number in the graph.
type Dataset struct {
	Name     string   // it changes whenever the data does
	Dir      string   // where its files are kept
	DuckDB   []string // the statements that load the CSV files, from within Dir
	Ladybug  []string
	Imported []string // the files that striate import is given

	generate func(dir string) (*graph.Graph, error)
}

// Snapshot returns the path of the snapshot.
func (d *Dataset) Snapshot() string { return filepath.Join(d.Dir, "graph.striate") }

// Open maps the snapshot. If there is none that opens, it first generates all the files.
func (d *Dataset) Open(log io.Writer) (*graph.Graph, error) {
	if g, err := graph.Open(d.Snapshot()); err == nil {
		return g, nil
	}
	if _, err := io.WriteString(log, "generating "+d.Dir+"\n"); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(d.Dir, 0o777); err != nil {
		return nil, err
	}
	g, err := d.generate(d.Dir)
	if err != nil {
		return nil, err
	}
	if err := g.Save(d.Snapshot()); err != nil {
		return nil, err
	}
	return graph.Open(d.Snapshot())
}

func writeCSV(path, header string, rows int, appendRow func(line []byte, row int) []byte) error {
	return atomicfile.Write(path, 0o666, func(w io.Writer) error {
		out := bufio.NewWriterSize(w, 1<<20)
		_, err := out.WriteString(header + "\n")
		for row := 0; row < rows && err == nil; row++ {
			_, err = out.Write(append(appendRow(out.AvailableBuffer(), row), '\n'))
		}
		return out.Flush() // it keeps the first error
	})
}

// A skew draws numbers below n so that the k-th commonest has a share proportional to 1/√k.
// Which numbers are common is itself random.
type skew struct {
	random *rand.Rand
	byRank []int
}

func newSkew(random *rand.Rand, n int) skew { return skew{random, random.Perm(n)} }

func (s skew) draw() uint32 {
	u := uint64(s.random.Uint32())
	return uint32(s.byRank[(u*u>>32)*uint64(len(s.byRank))>>32])
}
