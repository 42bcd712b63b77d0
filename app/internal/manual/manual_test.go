package manual

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	page := Parse("# A `b`\n\nSee [this\npage](x.md), **now**.\n- one\n  more\n\n" +
		"| k | v |\n| --- | --- |\n| `a` | b |\n```lua\n# x\n```\n")
	assert.Equal(t, Page{"A b", []Block{
		{Heading, []string{"A b"}}, {Paragraph, []string{"See this page, now."}}, {Item, []string{"• one more"}},
		{Header, []string{"k", "v"}}, {Row, []string{"a", "b"}}, {Code, []string{"# x\n"}},
	}}, page)
}

func TestEveryPageHasATitle(t *testing.T) {
	pages := Pages()
	require.Greater(t, len(pages), 10)
	assert.True(t, pages[0].Mentions("SKETCH"))
	for _, page := range pages {
		assert.NotEmpty(t, page.Title)
	}
}
