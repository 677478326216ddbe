% The tests of +polarsoft, for Octave's `test`. `.ci/octave` runs them, with POLARSOFT_ROOT set to the checkout.

%!function rows = vectors(crate, name)
%!  folder = getenv('POLARSOFT_VECTORS');
%!  if isempty(folder), folder = fullfile(getenv('POLARSOFT_ROOT'), 'crates', crate, 'tests', 'data'); end
%!  rows = {};
%!  if exist(fullfile(folder, name), 'file')
%!    rows = cellfun(@jsondecode, strsplit(strtrim(fileread(fullfile(folder, name))), "\n"), 'UniformOutput', false);
%!  end
%!endfunction

%!function blocks = manual()
%!  page = fileread(fullfile(getenv('POLARSOFT_ROOT'), 'docs', 'matlab.md'));
%!  blocks = cellfun(@(found) found{1}, regexp(page, '```matlab\n(.*?)```', 'tokens'), 'UniformOutput', false);
%!endfunction

%!function printed = run_alone(lines)
%!  printed = evalc(lines);
%!endfunction

%!function column = bits(text)
%!  column = text(:) - '0';
%!endfunction

%!test # The manual's lines for nrPolarDecode, on other programs' codewords with an erasure and a wrong sign.
%! rows = [vectors('polarsoft-nr', 'nr_polar.jsonl'), vectors('polarsoft-nr', 'nr_polar_matlab.jsonl')];
%! assert(numel(rows) > 20);
%! warning('off', 'polarsoft:probableMistake', 'local');
%! blocks = manual();
%! for index = 1:numel(rows)
%!   row = rows{index};
%!   [A, E, L, rnti, word] = deal(row.a, row.e, 8, row.rnti, bits(row.codeword));
%!   llr = 6 - 12 * word;
%!   llr([3, E]) = [0, -llr(E) / 12];
%!   lines = blocks(~cellfun(@isempty, strfind(blocks, ['nr-', row.channel])));
%!   assert(numel(lines), 1);
%!   eval(lines{1});
%!   assert({payload, soft.crc_ok, soft.codeword, soft.app < 0}, {bits(row.message), true, word, word == 1});
%! end

%!shared code, decoder, llr
%! code = polarsoft.code(8, 4);
%! decoder = polarsoft.decoder(code, 'list_size', 16);
%! llr = [-2; 1.5; -1; -0.5; 2.5; -1.5; 1; -2];

%!test # With the whole code in the list, the outputs are those of brute force.
%! messages = dec2bin(0:15)' - '0';
%! words = mod(kron([1 0; 1 1], kron([1 0; 1 1], [1 0; 1 1]))([4 6 7 8], :)' * messages, 2);
%! assert(polarsoft.encode(code, messages), words);
%! mass = exp(-words' * llr);
%! exact = polarsoft.decoder(code, 'kind', 'tree-fscl', 'list_size', 16);
%! [message, soft] = polarsoft.decode(exact, llr, {'message_llr', 'app', 'extrinsic', 'error_probability', 'message'});
%! assert([message, soft.message], [1 1; 0 0; 1 1; 1 1]);
%! assert(soft.app, log((1 - words) * mass ./ (words * mass)), 1e-3);
%! assert(soft.extrinsic, soft.app - llr, 1e-5);
%! assert(soft.message_llr, log((1 - messages) * mass ./ (messages * mass)), 1e-3);
%! assert(soft.error_probability, 1 - max(mass) / sum(mass), 1e-4);

%!test # The reference outputs of SO-FSCL.
%! rows = vectors('polarsoft-soft', 'soft_output.jsonl');
%! warning('off', 'polarsoft:probableMistake', 'local');
%! close = cellfun(@(row) false, rows);
%! for index = 1:numel(rows)
%!   row = rows{index};
%!   made = polarsoft.decoder(polarsoft.code(row.n, row.k, 'dynamic_frozen', row.dynamic_frozen), ...
%!                            'kind', row.decoder, 'list_size', row.list, 'list_agreement', row.list_agreement);
%!   [~, soft] = polarsoft.decode(made, row.llr);
%!   close(index) = isequal(soft.codeword, bits(row.codeword)) && all(abs(soft.app - row.app) <= 0.05 + 0.005 * abs(row.app));
%! end
%! assert(numel(rows) > 0 && mean(close) > 0.98); % Two metrics may nearly tie.

%!test # Its other blocks, and the examples in the help texts.
%! function_names = {'code', 'decoder', 'encode', 'decode', 'release'};
%! helps = cellfun(@(name) get_help_text(['polarsoft.', name]), function_names, 'UniformOutput', false);
%! examples = cellfun(@(text) regexp(text, 'Example:(.*)See also', 'tokens'){1}{1}, helps, 'UniformOutput', false);
%! blocks = manual();
%! blocks = blocks(cellfun(@isempty, strfind(blocks, 'nrPolarDecode')));
%! randn('state', 1);
%! rand('state', 1);
%! warning('error', 'polarsoft:probableMistake', 'local');
%! assert(regexprep(run_alone(blocks{1}), '\s', '')(1:4), '1011');
%! cellfun(@run_alone, [blocks(2:end), examples], 'UniformOutput', false);

%!test # Classes and shapes.
%! frames = repmat(llr, [1 3 2]) .* reshape(1:6, [1 3 2]) / 4;
%! warning('off', 'polarsoft:probableMistake', 'local');
%! [message, soft] = polarsoft.decode(decoder, frames);
%! assert(fieldnames(soft)', {'codeword', 'app', 'extrinsic', 'error_probability', 'ln_unlisted'});
%! assert(message, repmat([1; 0; 1; 1], [1 3 2]));
%! assert(size(soft.error_probability), [1 3 2]);
%! assert(polarsoft.encode(code, logical(message)), soft.codeword);
%! [message_single, soft_single] = polarsoft.decode(decoder, single(frames));
%! assert(message_single, single(message));
%! assert(soft_single, structfun(@single, soft, 'UniformOutput', false));
%! assert(polarsoft.encode(code, message_single), soft_single.codeword);
%! [~, last] = polarsoft.decode(decoder, frames(:, 3, 2), 'app');
%! assert(last, struct('app', soft.app(:, 3, 2)));
%! assert(polarsoft.decode(decoder, int8(2 * llr)), [1; 0; 1; 1]);
%! assert(polarsoft.decode(decoder, 1e300 * (1 - 2 * soft.codeword)), message);
%! [none, soft] = polarsoft.decode(decoder, zeros(8, 0));
%! assert({size(none), size(soft.app), size(polarsoft.encode(code, none))}, {[4 0], [8 0], [8 0]});

%!test # Outputs that are whole numbers.
%! warning('off', 'polarsoft:probableMistake', 'local');
%! sent = [polarsoft.encode(polarsoft.code(108, 20, 'kind', 'nr-dci', 'rnti', 65535), ones(20, 1)), ...
%!         polarsoft.encode(polarsoft.code(108, 20, 'kind', 'nr-dci', 'rnti', 0x4601), ones(20, 1))];
%! for rnti = {'any', [5 17921 65535]}
%!   [~, soft] = polarsoft.decode(polarsoft.decoder(polarsoft.code(108, 20, 'kind', 'nr-dci', 'rnti', rnti{1})), 4 - 8 * sent);
%!   assert(soft.rnti, [65535 17921]);
%!   assert(all(soft.false_alarm_probability < 0.01));
%! end
%! pbch = @(varargin) polarsoft.code('kind', 'nr-pbch', 'lmax', 64, varargin{:});
%! sent = polarsoft.encode(pbch('ssb_index', 43, 'sfn', 5, 'half_frame', 1), zeros(24, 1));
%! [~, soft] = polarsoft.decode(polarsoft.decoder(pbch('ssb_index', 3)), single(4 - 8 * sent));
%! assert([soft.sfn, soft.half_frame, soft.k_ssb, soft.ssb_index], single([5 1 0 43]));

%!test # Each kind of value, beside the description that a result file would hold.
%! pairs = {
%!   {8, 1, 'info_positions', 6}, '{"codeword_len": 8, "message_len": 1, "info_positions": [6]}'
%!   {64, 9, 'crc', 11, 'systematic', true}, '{"codeword_len": 64, "message_len": 9, "crc": "11", "systematic": true}'
%!   {16, 4, 'constraints', {[11 14], 13}}, '{"codeword_len": 16, "message_len": 4, "constraints": [[11, 14], [13]]}'
%!   {'kind', 'linear', 'parity_check', ones(1, 5)}, '{"kind": "linear", "parity_check": "11111"}'
%!   {'kind', 'linear', 'generator', sparse([1 1 0; 0 1 1])}, '{"kind": "linear", "generator": "110 011"}'
%!   {2^20, int32(8), 'construction', 'rm'}, '{"codeword_len": 1048576, "message_len": 8, "construction": "rm"}'
%! };
%! for pair = pairs'
%!   [~, from_values] = polarsoft.code(pair{1}{:});
%!   [~, from_text] = polarsoft.code(pair{2});
%!   assert(from_values, from_text);
%! end
%! [~, json] = polarsoft.decoder(polarsoft.code(16, 9, 'kind', 'product'), 'scale', [0.1 1/3]);
%! assert(jsondecode(json).scale, [0.1; 1/3], eps);

%!test # Equal descriptions share what is kept, and what has been freed, pushed out or saved goes on working.
%! polarsoft.release();
%! polarsoft.decode(decoder, llr);
%! polarsoft.decode(polarsoft.decoder(polarsoft.code(8, 4), 'list_size', 16), llr);
%! assert([polarsoft.release(), polarsoft.release()], [2 0]);
%! polarsoft.decode(decoder, llr);
%! for n = 5:304, polarsoft.code(n, 4); end
%! assert(polarsoft.decode(decoder, llr), [1; 0; 1; 1]);
%! assert(polarsoft.release(), 256);
%! file = tempname();
%! save('-v7', file, 'decoder');
%! clear('-f');
%! assert(polarsoft.decode(load(file).decoder, llr), [1; 0; 1; 1]);
%! delete(file);

%!warning <blend has no effect> polarsoft.decoder(code, 'blend', 0.5);
%!warning <lmax=64> polarsoft.code('kind', 'nr-pbch');
%!test # A warning comes once, and may be made an error.
%! warning('error', 'polarsoft:probableMistake', 'local');
%! decode_bits = @() polarsoft.decode(polarsoft.decoder(code, 'list_size', 3), ones(8, 1) .* (llr < 0));
%! fail('decode_bits()', 'give 4 for each 0');
%! assert(decode_bits(), zeros(4, 1));

%!error <unknown field `list`> polarsoft.decoder(code, 'list', 8)
%!error id=polarsoft:badDescription polarsoft.code(8, 9)
%!error <codeword_len> polarsoft.code(8.5, 4)
%!error <constraints> polarsoft.code(16, 4, 'constraints', [11 14])
%!error <info_positions must be> polarsoft.code(4, 2, 'info_positions', logical([0 0 1 1]))
%!error <matrix of 0 and 1> polarsoft.code('kind', 'linear', 'generator', [1 2 1])
%!error <pairs> polarsoft.decoder(code, 'sc')
%!error <must be text> polarsoft.decoder(code, 4, 4)
%!error <a code from polarsoft.code> polarsoft.decoder(8)
%!error <a decoder from polarsoft.decoder> polarsoft.decode(code, llr)
%!error <8 rows, not 1; transpose> polarsoft.decode(decoder, llr')
%!error id=polarsoft:badLength polarsoft.decode(decoder, [llr; llr])
%!error <row 8 of column 2 is NaN> polarsoft.decode(decoder, [llr, [llr(1:7); NaN]])
%!error <not complex double> polarsoft.decode(decoder, llr + 1i)
%!error <not sparse double> polarsoft.decode(decoder, sparse(llr))
%!error <not logical> polarsoft.decode(decoder, llr < 0)
%!error <not cell> polarsoft.decode(decoder, num2cell(llr))
%!error <no 'crc_ok' for this code, but message, codeword> [~, ~] = polarsoft.decode(decoder, llr, 'crc_ok')
%!error <column 1 has 0.5 in row 2> polarsoft.encode(code, [1; 0.5; 1; 1])
%!error <4 rows> polarsoft.encode(code, [1 0 1 1])
