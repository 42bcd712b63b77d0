package ui

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// Search returns the commands that fit every word of a query, best first. An empty query keeps the table's order.
// Of two commands that differ only in their shortcut, the first stands for both.
func (t *Commands) Search(query string) []*Command {
	words, ranks := wordsOf(query), map[*Command]int{}
	seen := map[[3]string]bool{}
	var found []*Command
	for _, c := range t.list {
		face := [3]string{c.Label, c.Icon, c.Workbench + c.Tip}
		if rank, fits := c.rank(words); fits && (c.Menu != "" || !seen[face]) {
			found, ranks[c] = append(found, c), rank
		}
		seen[face] = true
	}
	slices.SortStableFunc(found, func(a, b *Command) int { return cmp.Compare(ranks[a], ranks[b]) })
	return found
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// rank is low for a good fit.
func (c *Command) rank(query []string) (rank int, fits bool) {
	label := wordsOf(c.Label)
	if slices.Equal(label, query) {
		return -1, true
	}
	if slices.ContainsFunc(c.Aliases, func(alias string) bool { return slices.Equal(wordsOf(alias), query) }) {
		return 0, true
	}
	for _, word := range query {
		begins := func(other string) bool { return strings.HasPrefix(other, word) }
		i := slices.Index([]bool{
			len(label) > 0 && begins(label[0]),
			slices.ContainsFunc(label, begins),
			slices.ContainsFunc(wordsOf(strings.Join(c.Aliases, " ")), begins),
			strings.Contains(strings.Join(label, ""), word),
			slices.ContainsFunc(wordsOf(c.Menu), begins),
			slices.ContainsFunc(wordsOf(c.Tip), begins),
			slices.ContainsFunc(label, func(other string) bool { return abbreviates(word, other) }),
		}, true)
		if i < 0 {
			return 0, false
		}
		rank += 2 * i
	}
	if c.Workbench == "" && len(query) > 0 { // a workbench's own tools are wanted more often
		rank++
	}
	return rank, true
}

// abbreviates reports whether a word is another with letters left out, after the first.
func abbreviates(short, long string) bool {
	rest := []rune(short)
	for i, r := range long {
		if len(rest) > 0 && r == rest[0] {
			rest = rest[1:]
		} else if i == 0 {
			return false
		}
	}
	return len(rest) == 0
}
