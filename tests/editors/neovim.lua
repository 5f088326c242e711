local function main()
  -- Neovim 0.7 has only the older function.
  local client = (vim.lsp.start or vim.lsp.start_client)({ cmd = { os.getenv("O"), "lsp" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, client)
  local function await_errors(count)
    assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == count end))
  end
  local function ask(method, params)
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)[client].result
  end

  await_errors(1)
  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")
  await_errors(0)
  local edits = ask("formatting", vim.lsp.util.make_formatting_params())
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  vim.cmd("write")
end

print(pcall(main))
vim.cmd("qall!")
