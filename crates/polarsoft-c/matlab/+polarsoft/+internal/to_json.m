function json = to_json(options)
%TO_JSON The description that a cell array of names and values stands for, or that it holds as text.
%   jsonencode would not do: it cannot tell a matrix of one row from a list, nor
%   a list of one number from a number.

if numel(options) == 1 && is_text(options{1}) && any(char(options{1}) == '{')
    json = char(options{1});
    return
end
if mod(numel(options), 2) ~= 0
    refuse('the options must be pairs of a name and a value, such as ''kind'', ''polar''');
end
json = '';
for index = 1:2:numel(options)
    if ~is_text(options{index})
        refuse('the name of an option must be text, not %s', class(options{index}));
    end
    name = char(options{index});
    json = [json, ',', quoted(name), ':', value_of(name, options{index + 1})]; %#ok<AGROW>
end
json = ['{', json(2:end), '}'];
end

function json = value_of(name, value)
if is_text(value)
    json = quoted(char(value));
elseif iscell(value)
    lists = cellfun(@(list) ['[', numbers(name, list), ']'], value(:)', 'UniformOutput', false);
    json = ['[', strjoin(lists, ','), ']'];
elseif strcmp(name, 'parity_check') || strcmp(name, 'generator')
    json = quoted(rows_of(name, value));
elseif islogical(value) && isscalar(value)
    words = {'false', 'true'};
    json = words{1 + value};
elseif isempty(value) || strcmp(name, 'info_positions')
    json = ['[', numbers(name, value), ']'];
else
    % The library reads this text as the command line does, whatever the option's type.
    json = ['"', numbers(name, value), '"'];
end
end

function text = numbers(name, values)
if ~isnumeric(values) || ~isreal(values) || ~(isvector(values) || isempty(values))
    refuse('%s must be text, true, false or a vector of real numbers', name);
end
text = sprintf('%.17g,', full(double(values)));
text = text(1:end - 1);
end

function text = rows_of(name, matrix)
if ~(isnumeric(matrix) || islogical(matrix)) || ~ismatrix(matrix) || any(nonzeros(matrix) ~= 1)
    refuse('%s must be a matrix of 0 and 1', name);
end
columns = [char('0' + full(matrix' ~= 0)); repmat(' ', 1, size(matrix, 1))];
text = columns(:)';
end

function json = quoted(text)
json = ['"', strrep(strrep(text, '\', '\\'), '"', '\"'), '"'];
end

function answer = is_text(value)
answer = (ischar(value) && size(value, 1) <= 1) || (isa(value, 'string') && isscalar(value));
end

function refuse(varargin)
error('polarsoft:badDescription', varargin{:});
end
