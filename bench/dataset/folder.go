package dataset

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
)

// BankAsFolder writes a generated bank's CSV files again as a graph folder, and returns its name.
func BankAsFolder(bank *Dataset) (string, error) {
	const name = "folder"
	dir := filepath.Join(bank.Dir, name)
	declared, err := bankSchema().MarshalJSON()
	return name, cmp.Or(err, os.MkdirAll(dir, 0o777),
		os.WriteFile(filepath.Join(dir, "schema.json"), declared, 0o666),
		copyRows(filepath.Join(bank.Dir, "accounts.csv"), filepath.Join(dir, "Account.csv"), "id,name,country"),
		copyRows(filepath.Join(bank.Dir, "transfer.csv"), filepath.Join(dir, "transfer.csv"), "from,to,amount,time"))
}

func copyRows(from, to, header string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	rows := bufio.NewReader(in)
	_, unread := rows.ReadString('\n')
	_, unwritten := out.WriteString(header + "\n")
	_, uncopied := io.Copy(out, rows)
	return cmp.Or(unread, unwritten, uncopied, out.Close())
}
