package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"striate/internal/cases/casefile"
	"striate/internal/cases/report"
	"striate/internal/cases/runs"
	"striate/internal/cli/command"
	"striate/internal/files/atomicfile"
	"striate/internal/sessionapi"
)

func refreshCommand() *cobra.Command {
	var (
		news   command.News
		limits command.Limits
	)
	cmd := &cobra.Command{
		Use: "refresh CASE", Short: "Read the sources again, run every question, and say what is new",
		Long: `Read a case's sources again, run every question, and print the rows that are
new or gone since its last run.

Exit codes: 0 nothing is new or gone, 4 something is, 1 or 3 a question failed.`,
		Args: command.Args("CASE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			folder, _, err := caseAt(args[0])
			if err != nil {
				return err
			}
			unlock, err := runs.Lock(ctx, folder) // first, so that no run of older data can follow one of newer
			if err != nil {
				return err
			}
			defer unlock()
			c, err := openCaseAt(cmd, args[0])
			if err != nil {
				return err
			}
			results, err := askerOf(c, &limits).AskAll(ctx, runs.Asking{Tell: func(results []runs.Result) error {
				return news.Write(cmd.OutOrStdout(), results, c.Graph)
			}})
			return cmp.Or(err, command.NewsError(results))
		},
	}
	cmd.Flags().SortFlags = false
	news.Bind(cmd)
	limits.Bind(cmd)
	return cmd
}

func runsCommand() *cobra.Command {
	var (
		news   command.News
		number command.Count
	)
	cmd := &cobra.Command{
		Use: "runs CASE QUESTION", Short: "Print a question's past runs, with what was new in each",
		Args: command.Args("CASE", "QUESTION"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, _, err := caseAt(args[0])
			if err != nil {
				return err
			}
			history, err := runs.Read(folder, args[1])
			if err != nil {
				return err
			}
			results := history.Results(args[1])
			if len(results) == 0 {
				files, err := folder.Read()
				if err == nil {
					_, err = files.Need(casefile.Questions, args[1])
				}
				return cmp.Or(err, fmt.Errorf("the question %q has not been run", args[1]))
			}
			if number > 0 {
				results = results[max(len(results)-int(number), 0):]
			}
			slices.Reverse(results)
			return news.WritePast(cmd.OutOrStdout(), results)
		},
	}
	news.Bind(cmd)
	cmd.Flags().Var(&number, "last", "print only this many, from the newest back")
	return cmd
}

func reportCommand() *cobra.Command {
	var (
		out    string
		limit  = command.Count(report.DefaultRows)
		limits command.Limits
	)
	cmd := &cobra.Command{
		Use: "report CASE", Short: "Write a whole case as one HTML file", Args: command.Args("CASE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkReportPath(out); err != nil {
				return err
			}
			c, err := openCaseAt(cmd, args[0])
			if err != nil {
				return err
			}
			made, err := report.Make(cmd.Context(), c, report.Options{
				Name: c.Folder.Name(), By: sessionapi.LocalAuthor(), Rows: int64(limit), Work: limits.Work,
			})
			switch {
			case err != nil:
			case out == "":
				_, err = cmd.OutOrStdout().Write(made.HTML)
			default:
				err = atomicfile.WriteBytes(out, 0o666, made.HTML)
			}
			return cmp.Or(err, made.Failures)
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&out, "out", "", "the `FILE` to write (default: stdout)")
	cmd.Flags().Var(&limit, "limit", "list at most this many rows of each answer, and say if there are more")
	limits.Bind(cmd)
	return cmd
}

// checkReportPath keeps a slip of the hand from putting a report in place of a source or a question.
func checkReportPath(path string) error {
	const start = "<!doctype html"
	file, err := os.Open(path)
	if err != nil {
		return nil // there is nothing to replace, or the write will say what is wrong
	}
	defer file.Close()
	head := make([]byte, len(start))
	if n, _ := file.Read(head); n > 0 && !bytes.EqualFold(head, []byte(start)) {
		return command.Usagef("--out %q is not a report, and will not be replaced", path)
	}
	return nil
}
