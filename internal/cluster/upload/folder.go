package upload

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/stored"
)

// rowsInFile gives a table of a few million rows enough files to keep several workers busy.
const rowsInFile = 1 << 20

// place is a table's folder within the shared one. What is in an address cannot lead out of it.
func (u *upload) place(table string) string {
	a := u.client.Address
	return fmt.Sprintf("%s.%s.%s", hexed(a.Catalog), hexed(a.Schema), table)
}

func hexed(name string) string {
	var plain strings.Builder
	for _, b := range []byte(name) {
		if b >= 'a' && b <= 'z' || b >= '0' && b <= '9' || b == '_' {
			plain.WriteByte(b)
		} else {
			fmt.Fprintf(&plain, "-%02x", b)
		}
	}
	return plain.String()
}

func (u *upload) location() string {
	if u.Location != "" {
		return strings.TrimSuffix(u.Location, "/")
	}
	folder, err := filepath.Abs(u.Folder)
	if err != nil {
		folder = u.Folder
	}
	return (&url.URL{Scheme: "file", Path: "/"}).String() + strings.TrimPrefix(filepath.ToSlash(folder), "/")
}

// register writes a table's files, and then tells the cluster of them.
func (u *upload) register(ctx context.Context, t stored.Table) (err error) {
	folder := filepath.Join(u.Folder, u.place(t.Name))
	if err := os.Mkdir(folder, 0o777); errors.Is(err, os.ErrExist) {
		return fmt.Errorf("%s is in the way: remove it, unless another import or another cluster is using it", folder)
	} else if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, os.RemoveAll(folder))
		}
	}()
	for from := int64(0); from < t.Count; from += rowsInFile {
		name := filepath.Join(folder, fmt.Sprintf("%05d.parquet", from/rowsInFile))
		if err := u.writeFile(ctx, name, t, from, min(from+rowsInFile, t.Count)); err != nil {
			return err
		}
	}
	location := sqltext.Text(u.location() + "/" + u.place(t.Name))
	if err := u.create(ctx, t, " WITH (format = 'PARQUET', external_location = "+location+")"); err != nil {
		return fmt.Errorf("registering Parquet files needs a Hive catalog that sees %s: %w", u.location(), err)
	}
	return nil
}

func (u *upload) removeFiles(table string) error {
	if u.Folder == "" || filepath.Base(table) != table {
		return nil
	}
	return os.RemoveAll(filepath.Join(u.Folder, u.place(table)))
}
