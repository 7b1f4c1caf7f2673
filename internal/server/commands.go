package server

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"charm.land/ssh"
	"github.com/spf13/cobra"

	"striate/engine"
	"striate/internal/cases/sets"
	"striate/internal/cli/command"
	"striate/internal/server/lobby"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/pattern"
)

// maxInput bounds a pattern on stdin, and a paste.
const maxInput = 1 << 20

var errInputTooLarge = fmt.Errorf("the input is too large: the limit is %d MiB", maxInput>>20)

const guestHelp = `Striate: question a graph together.

  ssh -t HOST                   the lobby
  ssh -t HOST ROOM              join or create a room
  ssh HOST list                 the rooms and who is in each
  ssh HOST pattern ROOM         a room's pattern as V1 JSON
  ssh HOST export ROOM          a room's results (--format csv, and more)
  ssh HOST refresh ROOM         what is new in a room's case (--format json)
  ssh HOST report ROOM          a room's case as one HTML file
  ssh HOST run < pattern.json   the results of a pattern of your own
  ssh HOST help COMMAND         a command's flags

For HOST, put the host and any -p PORT that you connected with.`

// visit is one session channel of one person.
type visit struct {
	server  *Server
	session ssh.Session
	person  sessionapi.Person

	terminal bool
	environ  []string
	window   *window
}

func (s *Server) handle(session ssh.Session) {
	if !s.beginVisit() {
		_ = session.Exit(command.Report(session.Stderr(), errStopping))
		return
	}
	defer s.visits.Done()
	ctx := session.Context()
	person := connectionOf(ctx).grant.Load().person
	v := &visit{server: s, session: session, person: person, window: ctx.(channelContext).window}
	if pty, _, ok := session.Pty(); ok {
		v.terminal, v.environ = true, append(session.Environ(), "TERM="+pty.Term)
		v.window.open(pty.Window)
	}
	root := v.commands()
	if v.namesRoom(session.Command()) {
		root.ResetCommands()
	}
	root.SetOut(session)
	root.SetErr(session.Stderr())
	err := command.Execute(ctx, root, session.Command())
	if reason := reasonToLeave(ctx); err != nil && reason != nil {
		err = reason
	}
	_ = session.Exit(command.Report(session.Stderr(), err))
}

// namesRoom reports whether the only word is a room that exists. It may be older than a command of the same name.
func (v *visit) namesRoom(words []string) bool {
	words = slices.DeleteFunc(words, func(word string) bool { return strings.HasPrefix(word, "-") })
	if len(words) != 1 {
		return false
	}
	_, err := v.server.rooms.Read(words[0])
	return err == nil
}

func (v *visit) commands() *cobra.Command {
	var look theme.Look
	root := &cobra.Command{
		Use:         "ssh [ROOM]",
		Annotations: map[string]string{cobra.CommandDisplayNameAnnotation: "ssh HOST"},
		Long:        guestHelp,
		Args:        cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			unparsed := strings.TrimSpace(v.session.RawCommand()) != "" && len(args)+cmd.Flags().NFlag() == 0
			switch {
			case len(args) > 1 || unparsed:
				return command.Usagef("there is no such command, and no shell here")
			case len(args) == 1 && sessionapi.CheckRoomName(args[0]) != nil:
				return sessionapi.CheckRoomName(args[0])
			case !v.terminal:
				return command.Usagef("the lobby and rooms need a terminal: connect with ssh -t")
			}
			return v.openApp(cmd.Context(), strings.Join(args, ""), look)
		},
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	root.Flags().BoolVar(&look.ASCII, "ascii", false, "draw with ASCII characters only")
	root.Flags().BoolVar(&look.NoColour, "no-color", false, "draw without colour")
	root.AddCommand(
		&cobra.Command{Use: "list", Short: "List the rooms and who is in each", Args: command.Args(), RunE: v.list},
		&cobra.Command{
			Use: "pattern ROOM", Short: "Print a room's pattern as V1 JSON",
			Args: command.Args("ROOM"), RunE: v.pattern,
		},
		v.exportCommand(), v.runCommand(), v.refreshCommand(), v.reportCommand(),
	)
	for _, cmd := range root.Commands() {
		cmd.Hidden = true // guestHelp lists them, with their arguments
	}
	return root
}

func (v *visit) list(cmd *cobra.Command, _ []string) error {
	rooms, _ := v.server.rooms.List()
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, room := range rooms {
		line := room.Name + "\t" + room.Edited.UTC().Format(time.RFC3339)
		if len(room.People) > 0 {
			line += "\t" + lobby.Names(room.People)
		}
		fmt.Fprintln(table, line)
	}
	return table.Flush()
}

func (v *visit) pattern(cmd *cobra.Command, args []string) error {
	file, err := v.server.rooms.Read(args[0])
	if err != nil {
		return err
	}
	event := sessionapi.Event{Who: v.person, Action: "exported", Room: args[0], Detail: "the pattern"}
	if err := v.server.rooms.Log(event); err != nil {
		return err
	}
	c, err := v.server.rooms.Case(cmd.Context(), args[0])
	if err != nil {
		return err
	}
	g := c.Graph.Source.Catalog()
	plain, err := sets.WriteOut(cmd.Context(), c.Graph.Source, pattern.Check(file.Pattern, g.Schema))
	if err != nil {
		return err
	}
	_, err = cmd.OutOrStdout().Write(plain.Encode(file.Notes, g.Name))
	return err
}

// guestRun is the flags of the commands that match a pattern.
type guestRun struct {
	command.Run
	params command.Params
}

func (r *guestRun) bind(cmd *cobra.Command) {
	r.Bind(cmd)
	r.params.Bind(cmd)
	timeout := cmd.Flags().Lookup("timeout")
	timeout.Usage, timeout.DefValue = "stop a match that takes longer than this; the server's limit holds too", "0"
}

func (v *visit) exportCommand() *cobra.Command {
	var run guestRun
	cmd := &cobra.Command{
		Use: "export ROOM", Short: "Print the results of a room's pattern", Args: command.Args("ROOM"),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := v.server.rooms.Read(args[0])
			if err != nil {
				return err
			}
			return v.answer(cmd, run, file, sessionapi.Event{Action: "exported", Room: args[0]})
		},
	}
	run.bind(cmd)
	return cmd
}

func (v *visit) runCommand() *cobra.Command {
	var run guestRun
	cmd := &cobra.Command{
		Use: "run < PATTERN", Short: "Print the results of the V1 JSON pattern on stdin", Args: command.Args(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			file, err := v.readPattern(cmd.Context())
			if err != nil {
				return err
			}
			return v.answer(cmd, run, file, sessionapi.Event{Action: "ran"})
		},
	}
	run.bind(cmd)
	return cmd
}

// answer logs a run and then makes it, within the server's limits.
func (v *visit) answer(cmd *cobra.Command, run guestRun, file pattern.File, event sessionapi.Event) error {
	event.Who, event.Detail, event.Pattern = v.person, v.session.RawCommand(), file.Pattern
	if err := v.server.rooms.Log(event); err != nil {
		return err
	}
	unread, queue := v.newQueue()
	err := v.server.rooms.Work(cmd.Context(), v.person, func(ctx context.Context, options engine.Options) error {
		if unread.full() {
			return errBacklog
		}
		run.Memory, run.Notes = command.Bytes(options.Memory), file.Notes
		if pty, _, isTerminal := v.session.Pty(); isTerminal {
			run.Columns = pty.Window.Width
		}
		stdout, stderr := queuedWriter{ctx, queue, cmd.OutOrStdout()}, queuedWriter{ctx, queue, cmd.ErrOrStderr()}
		source := v.server.rooms.Source()
		if event.Room != "" {
			c, err := v.server.rooms.Case(ctx, event.Room)
			if err != nil {
				return err
			}
			source, run.Verdicts = c.Graph.Source, c.Graph.Notes
			for _, warning := range c.Graph.Warnings() {
				command.Say(stderr, "warning: "+warning)
			}
		}
		filled, err := run.params.Apply(ctx, source, file.Pattern, stderr)
		if err != nil {
			return err
		}
		return run.Answer(ctx, source, filled, stdout, stderr)
	})
	return cmp.Or(err, queue.flush())
}

func (v *visit) newQueue() (*backlog, *sendQueue) {
	unread, idle := v.server.backlogOf(v.person.Name), v.server.config.Idle
	return unread, newSendQueue(unread, idle, func() { v.drop(fmt.Errorf("the results were not read for %v", idle)) })
}
