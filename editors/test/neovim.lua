-- Uses the language server as a person would, in the folder that `project.ts` makes. An error ends
-- Neovim with status 1.

local PATIENCE_MS = 30000

---@param what string
---@param condition fun(): boolean
local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 20), "waited in vain for " .. what)
end

---The lines of the current buffer that have an error, from 1.
---@return integer[]
local function error_lines()
  local lines = {}
  for _, found in ipairs(vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })) do
    table.insert(lines, found.lnum + 1)
  end
  return lines
end

---@param lines integer[]
local function wait_for_errors(lines)
  wait_for(vim.fn.bufname() .. " to have errors in " .. vim.inspect(lines), function()
    return vim.deep_equal(error_lines(), lines)
  end)
end

---Opens the hover at a place, and waits for it to hold `text`.
---@param line integer
---@param column integer
---@param text string
local function expect_hover(line, column, text)
  vim.fn.cursor(line, column)
  vim.lsp.buf.hover()
  wait_for("a hover with " .. text, function()
    local window = vim.b.lsp_floating_preview
    if not window then
      return false
    end
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    return table.concat(lines, "\n"):find(text, 1, true) ~= nil
  end)
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)
end

---@param line integer
---@param column integer
---@return table<string, boolean>
local function completions(line, column)
  vim.fn.cursor(line, column)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local result = assert(client:request_sync("textDocument/completion", place, PATIENCE_MS)).result
  local labels = {}
  for _, item in ipairs(result.items or result) do
    labels[item.label] = true
  end
  return labels
end

for _, name in ipairs({ "page.ul4", "unit.wmls", "answer.pyth" }) do
  vim.cmd.edit(name)
  wait_for_errors({ 2 })
end

-- Nothing is saved, so the server must go by the buffer.
vim.api.nvim_buf_set_lines(0, 0, -1, false, { "rz1" })
wait_for_errors({})
expect_hover(1, 1, "upper case")

vim.cmd.edit("main.lily")
wait_for_errors({ 5 })
vim.api.nvim_buf_set_lines(0, 4, 5, false, { 'print("😀" ++ word.upper())' })
wait_for_errors({})

local members = completions(5, #'print("😀" ++ word.' + 1)
assert(members.upper and not members.push, "these are not a String's methods: " .. vim.inspect(members))

expect_hover(3, 15, "The area of a square.")

vim.lsp.buf.definition()
wait_for("the jump to the definition", function()
  return vim.fs.basename(vim.fn.bufname()) == "shapes.lily" and vim.fn.line(".") == 4
end)
