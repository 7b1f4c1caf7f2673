// Package oncluster gives tests the cluster that contrib/trino starts, and skips them where there is none.
package oncluster

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/cluster/client"
	"striate/internal/cluster/upload"
	"striate/internal/store/graph"
)

// Catalog returns the address of the cluster's Hive catalog, which lacks only a schema.
func Catalog(t testing.TB) string {
	t.Helper()
	address := os.Getenv("STRIATE_TEST_TRINO")
	if address == "" {
		t.Skip(`this needs a cluster: contrib/trino start; eval "$(contrib/trino env)"`)
	}
	return address
}

// Path returns a place in the folder that holds the cluster. Its nodes share "lake".
func Path(t testing.TB, name string) string {
	t.Helper()
	if os.Getenv("TRINO_DIR") == "" {
		t.Skip("this needs the cluster's own folder, in TRINO_DIR")
	}
	return filepath.Join(os.Getenv("TRINO_DIR"), name)
}

// Schema returns a client of a schema that does not exist yet, and drops that after the test.
func Schema(t testing.TB) *client.Client {
	t.Helper()
	c, err := client.Open(Catalog(t) + "/test_" + strings.ToLower(rand.Text()[:10]))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		defer c.Close()
		if err := c.Exec(context.Background(), "DROP SCHEMA IF EXISTS "+c.Schema()+" CASCADE"); err != nil {
			t.Error(err)
		}
	})
	return c
}

// Put imports a graph as Parquet, for as long as the test runs, and returns its address.
func Put(t testing.TB, g *graph.Graph) string {
	t.Helper()
	Catalog(t)
	folder := t.TempDir()
	c := Schema(t)
	if _, err := upload.Graph(t.Context(), c, g, upload.Options{Folder: folder}); err != nil {
		t.Fatal(err)
	}
	return c.Address.String()
}
