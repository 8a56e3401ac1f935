-- Polylect's language server, for Neovim 0.11 or later.
vim.filetype.add({ extension = { lily = "lily", pyth = "pyth", ul4 = "ul4", wmls = "wmls" } })
vim.lsp.config("polylect", {
  cmd = { "polylect", "lsp" },
  filetypes = { "lily", "pyth", "ul4", "wmls" },
  root_markers = { ".git" },
})
vim.lsp.enable("polylect")
