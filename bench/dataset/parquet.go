package dataset

import (
	"bufio"
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
)

// The rows of the bank's files, encoded as pyarrow would by default, less the dictionaries that it soon gives up.
type (
	accountRow struct {
		ID   int64  `parquet:"id:ID(Account)"`
		Name string `parquet:"name,plain"`
	}
	transferRow struct {
		From   int64   `parquet:":START_ID(Account)"`
		To     int64   `parquet:":END_ID(Account)"`
		Amount float64 `parquet:"amount"`
		Time   int64   `parquet:"time,timestamp(microsecond)"`
	}
)

// BankAsParquet writes a generated bank's CSV files again as Parquet, and returns their names.
func BankAsParquet(bank *Dataset) ([]string, error) {
	accounts := asParquet(filepath.Join(bank.Dir, "accounts"), func(cells []string) (accountRow, error) {
		id, err := strconv.ParseInt(cells[0], 10, 64)
		return accountRow{id, cells[1]}, err
	})
	transfers := asParquet(filepath.Join(bank.Dir, "transfer"), func(cells []string) (transferRow, error) {
		from, badFrom := strconv.ParseInt(cells[0], 10, 64)
		to, badTo := strconv.ParseInt(cells[1], 10, 64)
		amount, badAmount := strconv.ParseFloat(cells[2], 64)
		when, badTime := time.Parse("2006-01-02T15:04:05", cells[3])
		return transferRow{from, to, amount, when.UnixMicro()}, cmp.Or(badFrom, badTo, badAmount, badTime)
	})
	return []string{"accounts.parquet", "transfer.parquet"}, cmp.Or(accounts, transfers)
}

func asParquet[Row any](stem string, rowOf func(cells []string) (Row, error)) error {
	csv, err := os.Open(stem + ".csv")
	if err != nil {
		return err
	}
	defer csv.Close()
	out, err := os.Create(stem + ".parquet")
	if err != nil {
		return err
	}
	w := parquet.NewGenericWriter[Row](out, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20))
	lines := bufio.NewScanner(csv)
	lines.Scan() // the header
	for err == nil && lines.Scan() {
		var row Row
		row, err = rowOf(strings.Split(lines.Text(), ","))
		if err == nil {
			_, err = w.Write([]Row{row})
		}
	}
	return cmp.Or(err, lines.Err(), w.Close(), out.Close())
}
