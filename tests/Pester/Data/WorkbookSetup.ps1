# Writes a small workbook. A sheet is its rows as comma-separated text, or else the XML inside its worksheet.
# Style 1 is a date, and style 2 a date and time.
function Save-Workbook([string] $Path, [Collections.IDictionary] $Sheets, [string] $Settings = '') {
    function Format-Sheet([string[]] $Rows) {
        if ($Rows[0].StartsWith('<')) { return -join $Rows }
        $xml = foreach ($row in $Rows) {
            $cells = $row.Split(',').ForEach{ $_ -match '^[0-9]+$' ? "<c><v>$_</v></c>" : "<c t='inlineStr'><is><t>$_</t></is></c>" }
            "<row>$(-join $cells)</row>"
        }
        "<sheetData>$(-join $xml)</sheetData>"
    }

    $main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'"
    $office = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
    $names = @($Sheets.Keys)
    $numbers = 1..$names.Count
    $parts = @{
        'xl/workbook.xml' = "<workbook $main xmlns:r='$office'>$Settings<sheets>$($numbers.ForEach{ "<sheet name='$($names[$_ - 1])' r:id='r$_'/>" })</sheets></workbook>"
        'xl/_rels/workbook.xml.rels' = "<Relationships>$($numbers.ForEach{ "<Relationship Id='r$_' Type='$office/worksheet' Target='worksheets/$_.xml'/>" })</Relationships>"
        'xl/styles.xml' = "<styleSheet $main><numFmts><numFmt numFmtId='164' formatCode='yyyy\-mm\-dd h:mm'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>"
    }
    $numbers.ForEach{ $parts["xl/worksheets/$_.xml"] = "<worksheet $main>$(Format-Sheet $Sheets[$names[$_ - 1]])</worksheet>" }
    [IO.File]::Delete($Path)
    $archive = [IO.Compression.ZipFile]::Open($Path, 'Create')
    foreach ($name in $parts.Keys) {
        $writer = [IO.StreamWriter]::new($archive.CreateEntry($name).Open())
        $writer.Write($parts[$name])
        $writer.Dispose()
    }
    $archive.Dispose()
}
